using System.Globalization;

namespace Qsvd.Tests.Oracles;

/// <summary>
/// Seeded random methods from the formula language's grammar. Divisions, roots and logarithms mostly come with a guard.
/// </summary>
internal sealed class RandomPrograms(int seed)
{
    /// <summary>What the methods may use.</summary>
    public const string Members = """
        static readonly double[] Reals = { 0.5, -1.25, 3, 0.1, 7, -0.003, 0, 2.718281828 };
        static readonly int[,] Grid = { { 3, -1, 4, 1 }, { -5, 9, 2, 6 }, { 5, 3, -50000, 8 } };
        static ReadOnlySpan<ulong> Keys => [0x9E3779B97F4A7C15, 1, ulong.MaxValue, 0xBF58476D1CE4E5B9];
        static double Smooth(double x) => x < 0 ? 0 : x > 1 ? 1 : x * x * (3 - 2 * x);
        static double Sinc(double x) => x == 0 ? 1 : Math.Sin(x) / x;
        static double Ratio(double a, double b) => Math.Abs(b) < 0.01 ? a : a / b;
        static int Quotient(int a, int b) => b == 0 || b == -1 ? a : a / b;
        static long Rest(long a, long b) { if (b is 0 or -1) return 7; return a % b; }
        """;

    // In a template, a letter after $ stands for an expression: int, long, ulong, bool, double, float or Complex.
    private static readonly Dictionary<char, string[]> Templates = new()
    {
        ['i'] =
        [
            "$i + $i", "$i - $i", "$i * $i", "$i / #p", "$i % #p", "$i / -#p", "Quotient($i, $i)", "$i % (($i & 15) + 1)",
            "$i & $i", "$i | $i", "$i ^ $i", "~$i", "-$i", "$i << #s", "$i >> #s", "$i >>> #s", "$i << $i", "$i >> $i",
            "(int)(byte)$i", "(int)(sbyte)$i", "(int)(short)$l", "(int)$l", "(int)$u", "Math.Min($i, $i)", "Math.Max($i, $i)",
            "Math.Abs($i >> 1)", "Math.Sign($l)", "Math.Clamp($i, -3, #p)", "$b ? $i : $i", "BitOperations.PopCount((uint)$i)",
            "BitOperations.Log2($u)", "BitOperations.TrailingZeroCount($i)", "(int)((uint)$i / #pu)",
            "Grid[(uint)$i % 3, $i & 3]", "(int)$d", "(int)Math.Round($d)",
            "$i switch { 0 => $i, 1 or 2 => #p, < 0 => $i, _ => $i }",
        ],
        ['l'] =
        [
            "(long)$i", "(long)$i * $i", "$l + $l", "$l - $l", "$l * $l", "$l / #p", "Rest($l, $l)", "$l ^ $l", "$l & $l",
            "$l << $i", "$l >> #s", "(long)$u", "$b ? $l : $l", "Math.Max($l, $l)", "(long)Math.Floor($d)", "$l * 1000003",
        ],
        ['u'] =
        [
            "(ulong)$l", "$u * Keys[$i & 3]", "$u ^ $u >> 29", "$u + $u", "$u % #pul", "~$u",
            "BitOperations.RotateLeft($u, $i)", "$u >> $i", "Math.Min($u, $u)",
        ],
        ['b'] =
        [
            "$i < $i", "$i == $i", "$i >= #p", "$i != $i", "$l <= $l", "$u > $u", "$d < $d", "$d >= #r", "$d == 0", "$f > $f",
            "$b && $b", "$b || $b", "$b ^ $b", "!$b", "$i is > 2 and < 9", "$i % 2 == 0",
        ],
        ['d'] =
        [
            "$d + $d", "$d - $d", "$d * $d", "$d * $d", "#r * $d", "$d + #r", "$d / #r", "-$d", "Ratio($d, $d)",
            "$d / (#q + Math.Abs($d))", "(double)$i", "(double)$l", "$u / 1e19", "(double)$f", "#r * $i", "Math.Sin($d)",
            "Math.Cos($d)", "Math.Exp(-Math.Abs($d))", "Math.Tanh($d)", "Math.Atan($d)", "Math.Sqrt(Math.Abs($d))",
            "Math.Log(#q + Math.Abs($d))", "Math.Cbrt($d)", "Math.Acos(Math.Clamp($d, -1, 1))", "Math.Asinh($d)",
            "Math.Tan(Math.Tanh($d))", "Math.Pow($d, 2)", "Math.Pow(#q + Math.Abs($d), #r)",
            "Math.Pow(#q + Smooth($d), Math.Sin($d))", "Math.Atan2($d, $d)", "double.Hypot($d, $d)", "Math.Min($d, $d)",
            "Math.Max($d, $d)", "Math.Abs($d)", "Math.Floor($d)", "Math.Ceiling($d)", "Math.Round($d)", "$d % #q", "Smooth($d)",
            "Sinc($d)", "$b ? $d : $d", "Reals[$i & 7]", "$c.Real", "$c.Magnitude",
        ],
        ['f'] =
        [
            "(float)$d", "(float)$i", "$f + $f", "$f * $f", "$f - #rf", "$f / #qf", "MathF.Sqrt(MathF.Abs($f))",
            "MathF.Cos($f)", "$b ? $f : $f",
        ],
        ['c'] =
        [
            "new Complex($d, $d)", "$c + $c", "$c * $c", "$d * $c", "Complex.Conjugate($c)",
            "Complex.FromPolarCoordinates($d, $d)", "Complex.Exp(new Complex(0, $d))", "$c / new Complex(#q, $d)",
            "$b ? $c : $c",
        ],
    };

    private static readonly Dictionary<char, string[]> Leaves = new()
    {
        ['i'] = ["(int)j", "(int)k", "(int)j", "(int)k", "(int)(j - k)", "(int)(j + k)", "(int)j + #p"],
        ['l'] = ["(long)j", "(long)k", "(long)j * k", "(long)j - k"],
        ['u'] = ["(ulong)j", "(ulong)k << 32 | (uint)j"],
        ['b'] = ["j == k", "j < k", "(k & 1) == 0"],
        ['d'] =
        [
            "(double)j / m", "(k + 0.5) / n", "(double)(j - k) / n", "#r * j / m + #r * k / n", "#r * j / m", "2.0 * k / n - 1",
            "(double)j / n - (double)k / n",
        ],
        ['f'] = ["(float)j / m", "#rf * k / n"],
        ['c'] = ["new Complex((double)j / m, (double)k / n)"],
    };

    private static readonly Dictionary<char, string> Types = new()
    {
        ['i'] = "int",
        ['l'] = "long",
        ['d'] = "double",
        ['f'] = "float",
        ['c'] = "Complex",
    };

    private readonly Random random = new(seed);
    private readonly List<(char Kind, string Name)> locals = [];

    /// <summary>A method on up to some rows and columns. Sides are spread evenly in their logarithm.</summary>
    public OracleCase Next(int smallestSide, long largestSide)
    {
        var kind = Pick("iildddddfcc".ToCharArray());
        var statements = string.Concat(Enumerable.Range(0, random.Next(3)).Select(_ => Statement(kind) + " "));
        var precision = kind == 'f' ? Pick([4, 10, 16, 20]) : Pick([4, 8, 12, 20, 20, 20, 20, 24, 30, 36]);
        return new($"{{ unchecked {{ {statements}return {Expression(kind, 3)}; }} }}", Side(), Side(), precision, Types[kind]);

        long Side()
        {
            var side = (long)Math.Round(smallestSide * Math.Pow((double)largestSide / smallestSide, random.NextDouble()));
            return random.Next(3) == 0 ? 1L << BitOperations.Log2((ulong)side) : side;
        }
    }

    private string Statement(char result)
    {
        var (kind, name) = (Pick("iilddd".ToCharArray()), $"v{locals.Count}");
        var declaration = $"{Types[kind]} {name} = {Expression(kind, 2)};";
        locals.Add((kind, name));
        return declaration + random.Next(6) switch
        {
            0 => $" if ({Expression('b', 1)}) {name} = {Expression(kind, 2)}; else {name} += {Expression(kind, 0)};",
            1 => $" for (var i = 1; i < {random.Next(2, 5)}; i++) {name} = {name} / 2 + i * {Expression(kind, 1)};",
            2 => $" if ({Expression('b', 1)}) return {Expression(result, 1)};",
            3 => $" switch ({Expression('i', 1)} & 3) {{ case 0: {name} = -{name}; break; "
                + $"case 2: {name} *= {Expression(kind, 1)}; break; }}",
            _ => "",
        };
    }

    private string Expression(char kind, int depth)
    {
        var isLeaf = depth == 0 || random.Next(6) == 0;
        if (isLeaf && locals.FindAll(local => local.Kind == kind) is { Count: > 0 } named && random.Next(2) == 0)
        {
            return Pick(named).Name;
        }

        var template = Pick((isLeaf ? Leaves : Templates)[kind]);
        var text = "";
        for (var i = 0; i < template.Length; i++)
        {
            text += template[i] == '$' ? Expression(template[++i], depth - 1)
                : template[i] == '#' ? Literal(template[++i])
                : template[i];
        }

        return $"({text})";
    }

    /// <summary>A positive integer, a shift, a positive real or any real.</summary>
    private string Literal(char kind) => (kind switch
    {
        'p' => Pick([2, 3, 4, 5, 7, 8, 10, 100, 65537]),
        's' => Pick([1, 2, 3, 7, 16, 31]),
        'q' => Pick([0.1, 0.25, 1, 1.5, 3]),
        _ => Pick([0.1, 0.5, -0.3, 0.75, -1.5, 2, 3.14159, -7, 12.5]),
    }).ToString(kind is 'p' or 's' ? "0" : "0.0#####", CultureInfo.InvariantCulture);

    private T Pick<T>(IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];
}
