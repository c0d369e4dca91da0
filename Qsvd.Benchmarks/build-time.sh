#!/usr/bin/env bash
# What 50 oracles add to `dotnet build`, against the same project with the attributes left out.
#
#     Qsvd.Benchmarks/build-time.sh [rounds]
#
# Both projects reference the packed package. Each round changes a constant in every formula, so that all 50 are lowered
# again, and then builds the two in turn. The last line is the ratio of the median times with the compiler server
# running, as it is after a first build. The line before it is for one build without it, which also starts the compiler
# and compiles the generator to machine code.
set -euo pipefail
export LC_ALL=C

rounds=${1:-7}
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
version=1.0.0-buildtime$(date +%s)
packages=$(dotnet nuget locals global-packages --list | sed 's/^[^ ]* //')
trap 'rm -rf "$work" "${packages%/}/qsvd/$version"' EXIT

# Ten kinds of kernel, each at five sizes. @ stands for a constant that differs by size and by round.
kinds=(
  'Hermitian|double|{ var d = (double)(j - k) / n; return Math.Exp(-(8 + @) * d * d); }'
  'Matrix|double|=> Math.Cos((11 + @) * j / m - 7.0 * k / n) + 0.5 * Math.Sin(5.0 * (j + k) / n);'
  'Hermitian|double|{ double s = (j + 0.5) / n, t = (k + 0.5) / n, d = 0.25 + @; return d / Math.Pow(d * d + (s - t) * (s - t), 1.5) / 16; }'
  'Hermitian|double|{ double s = Math.PI * ((j + 0.5) / n - 0.5), t = Math.PI * ((k + 0.5) / n - 0.5), u = Math.PI * (Math.Sin(s) + Math.Sin(t)), v = (Math.Cos(s) + Math.Cos(t)) * (u == 0 ? 1 : Math.Sin(u) / u); return (1 + @) * v * v; }'
  'Hermitian|double|=> 1 / (1 + @ + (double)(j + k) / n);'
  'Hermitian|double|{ double x = (j + 0.5) / n, y = (k + 0.5) / n; return (1 + @) * (j < k ? x * (1 - y) : y * (1 - x)); }'
  'Hermitian|double|=> Math.Exp(-(2 + @) * Math.Abs(j - k) / n);'
  'Matrix|Complex|=> Complex.FromPolarCoordinates(1, (6 + @) * j / m * k / n);'
  'Hermitian|double|{ var d = (5 + @) * (j - k) / n; return 1 / (1 + d * d); }'
  'Matrix|double|=> Math.Tanh((1 + @) * j / m - 2.0 * k / n);'
)
sizes=(64 100 256 1024 '1L << 20')

source_of() { # annotated?, round
  printf 'using System.Numerics;\nusing Qsvd;\n\npublic static partial class Kernels\n{\n'
  local index=0 kind size shape type body
  for kind in "${kinds[@]}"; do
    IFS='|' read -r shape type body <<< "$kind"
    for size in "${sizes[@]}"; do
      index=$((index + 1))
      if [ "$shape" = Matrix ]; then arguments="$size, $size" parameters='int m, int n'; else arguments=$size parameters='int n'; fi
      if [ "$1" = Annotated ]; then echo "    [${shape}Oracle($arguments)]"; fi
      echo "    public static $type F$index(int j, int k, $parameters) ${body//@/0.0$((index + 10))$(($2 + 10))}"
    done
  done
  echo '}'
}

build() { # project, round, options; prints seconds
  source_of "$1" "$2" > "$work/$1/Kernels.cs"
  local start=$EPOCHREALTIME
  dotnet build "$work/$1" -v q "${@:3}" > "$work/log" || { cat "$work/log" >&2; exit 1; }
  awk "BEGIN { print $EPOCHREALTIME - $start }"
}

median() { sort -n "$1" | awk '{ times[NR] = $1 } END { print times[int((NR + 1) / 2)] }'; }

dotnet pack "$root/Qsvd.Runtime" -c Release -o "$work/feed" -p:PackageVersion="$version" -v q > /dev/null
for project in Plain Annotated; do
  mkdir "$work/$project"
  cat > "$work/$project/$project.csproj" <<XML
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <TargetFramework>net10.0</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
    <RestoreAdditionalProjectSources>$work/feed</RestoreAdditionalProjectSources>
  </PropertyGroup>
  <ItemGroup>
    <PackageReference Include="Qsvd" Version="$version" />
  </ItemGroup>
</Project>
XML
  build $project 0 > /dev/null
done

for round in $(seq "$rounds"); do
  for project in Plain Annotated; do
    build $project "$round" >> "$work/$project.times"
  done
done

report() { awk "BEGIN { printf \"$1: %.2f s plain, %.2f s with 50 oracles, ratio %.2f\n\", $2, $3, $3 / $2 }"; }

cold_plain=$(build Plain $((rounds + 1)) -p:UseSharedCompilation=false)
cold_annotated=$(build Annotated $((rounds + 1)) -p:UseSharedCompilation=false)
report 'Without the compiler server' "$cold_plain" "$cold_annotated"
report "Median of $rounds builds" "$(median "$work/Plain.times")" "$(median "$work/Annotated.times")"
