#!/usr/bin/env bash
# Runs the short tests for arm64 under qemu-user, and the README's commands from the release
# archives for arm64 and, under Wine, for Windows. Each must print what the native binary does.
set -euo pipefail
# shellcheck source=scripts/debian.sh
source "$(dirname "$0")/debian.sh"
need_packages qemu-user wine wine64 gcc-mingw-w64-x86-64-win32 zip unzip xz-utils
enter_scratch

# The tests of the top package and of internal/cli start their own binary as a command, which
# qemu-user does not follow.
mapfile -t internal < <(cd "$root" && go list ./internal/... | grep -v '/internal/cli$')
(cd "$root" && GOARCH=arm64 CGO_ENABLED=0 go test -short -exec qemu-aarch64 ./fasta ./saindex ./repeats/... ./align "${internal[@]}")

PLATFORMS="linux/arm64 windows/amd64" "$root/scripts/release.sh" v0.0.0-test dist >/dev/null
tar -xzf dist/*-linux-arm64.tar.gz -C dist
unzip -q dist/*-windows-amd64.zip -d dist

# The README's commands, without the word sufseq and the comments.
mapfile -t commands < <(sed -n 's/^    \(sufseq\|go run \.\) \([^#]*\).*/\2/p' "$root/README.md")
expect "the README has commands" "$((${#commands[@]} > 5))" 1

# run_all DIR PROGRAM... runs them in a new folder, on the files that they name.
run_all() (
  mkdir "$1" && cd "$1"
  shift
  cp -r "$root/testdata" .
  gzip -dc testdata/G27.fa.gz | tee genome.fa a.fa >ref.fa
  gzip -dc testdata/SJM180.fa.gz | tee b.fa >query.fa
  gzip -dc testdata/plastome.gb.gz >ref.gbk
  xz -dc testdata/examples/mutant.fa.xz >mutant.fa
  xz -dc testdata/examples/reads.fa.xz | awk '!/^>/ { quality = $0; gsub(/./, "I", quality); print "@r\n" $0 "\n+\n" quality }' | gzip >reads.fq.gz
  printf '>ureA_F\nGCCAATGGTAAATTAGTT\n>ureA_R\nCTCCTTAATTGTTTTTAC\n' >primers.fa
  for i in "${!commands[@]}"; do
    read -ra arguments <<<"${commands[i]}"
    "$@" "${arguments[@]}" >"$i.out" </dev/null
  done
)

run_all native sufseq
run_all arm64 qemu-aarch64 "$scratch"/dist/*-linux-arm64/sufseq
export WINEPREFIX=$scratch/wine WINEDEBUG=-all
# Go asks Windows 10's bcryptprimitives.dll for random bytes. Wine 8 lacks it, so this stands in.
x86_64-w64-mingw32-gcc -shared -x c - -ladvapi32 -o bcryptprimitives.dll <<'C'
#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL ProcessPrng(BYTE *bytes, SIZE_T count) { return RtlGenRandom(bytes, count); }
C
wineboot --init
mv bcryptprimitives.dll "$WINEPREFIX/drive_c/windows/system32"
run_all windows wine "$scratch"/dist/*-windows-amd64/sufseq.exe
wineserver --wait

checksums() (cd "$1" && cksum ./*.out ref.index report/*.tsv)
for platform in arm64 windows; do
  expect "$platform prints and saves the same bytes" "$(checksums $platform)" "$(checksums native)"
done
