#!/usr/bin/env bash
# Builds the release archives and their checksums.
# Usage: scripts/release.sh VERSION [DIR]     DIR is dist by default.
# PLATFORMS, such as "linux/amd64", narrows the platforms. It needs tar and zip.
set -euo pipefail
version=${1:?usage: scripts/release.sh VERSION [DIR]}
mkdir -p "${2:-dist}"
out=$(cd "${2:-dist}" && pwd)
cd "$(dirname "$0")/.."
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

build() {
  CGO_ENABLED=0 go build -trimpath -ldflags "-s -w -X github.com/sufseq/sufseq/internal/cli.version=$version" -o "$1" .
}
build "$stage/host"

archives=()
for platform in ${PLATFORMS:-linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64}; do
  name=sufseq-$version-${platform/\//-}
  mkdir -p "$stage/$name"/{completions,testdata}
  GOOS=${platform%/*} GOARCH=${platform#*/} build "$stage/$name/"
  cp -r README.md docs "$stage/$name"
  cp -r testdata/*.gz testdata/*.xz testdata/examples testdata/README.md "$stage/$name/testdata"
  "$stage/host" man >"$stage/$name/sufseq.1"
  "$stage/host" completion bash >"$stage/$name/completions/sufseq.bash"
  "$stage/host" completion zsh >"$stage/$name/completions/_sufseq"
  "$stage/host" completion fish >"$stage/$name/completions/sufseq.fish"
  if [[ $platform == windows/* ]]; then
    archives+=("$name.zip")
    (cd "$stage" && zip -qr - "$name") >"$out/$name.zip"
  else
    archives+=("$name.tar.gz")
    tar -C "$stage" -czf "$out/$name.tar.gz" "$name"
  fi
done
cd "$out"
if command -v sha256sum >/dev/null; then sha256sum "${archives[@]}"; else shasum -a 256 "${archives[@]}"; fi | tee SHA256SUMS
