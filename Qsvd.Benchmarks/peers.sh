#!/usr/bin/env bash
# peers.sh FOLDER: prints the peers' times in seconds, as JSON. FOLDER holds the exports that the QDK runs.
# Needs Node.js, and Debian's python3-scipy, python3-threadpoolctl and libopenblas0-pthread.
set -euo pipefail
cd "$(dirname "$0")"

python=/usr/bin/python3
"$python" -c 'import scipy, threadpoolctl' || {
  echo "Install the peers first: apt-get install python3-scipy python3-threadpoolctl libopenblas0-pthread" >&2
  exit 1
}
(cd ../Qsvd.QdkCheck && npm install --no-package-lock --no-audit --no-fund --ignore-scripts --loglevel error >&2)

qdk_seconds() { node ../Qsvd.QdkCheck/measure.mjs time "$1" 3 | sed -E 's/.*:([^}]*)\}/\1/'; }

# OpenBLAS picks a slow kernel on a processor newer than itself, so it is told the best one that the flags allow.
if grep -q avx512f /proc/cpuinfo; then export OPENBLAS_CORETYPE=SkylakeX; fi
unset OPENBLAS_L2_SIZE

"$python" peers.py "$(qdk_seconds "$1/random.qs")" "$(qdk_seconds "$1/exponential.qs")"
