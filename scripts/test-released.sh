#!/usr/bin/env bash
# Fails if a program written against a release would no longer compile, or if a file that a
# release wrote no longer gives that release's answers. It needs the git history.
set -euo pipefail
# shellcheck source=scripts/debian.sh
source "$(dirname "$0")/debian.sh"
releases=(176d77b 44a5e75)
enter_scratch
GOBIN=$scratch/bin go install golang.org/x/exp/cmd/apidiff@v0.0.0-20261121134650-e1094eeca1b5

for release in "${releases[@]}"; do
  mkdir "$release"
  git -C "$root" archive "$release" | tar -x -C "$release"
  old=$scratch/bin/$release
  (cd "$release" && CGO_ENABLED=0 go build -o "$old" .)

  for package in fasta saindex repeats repeats/kmer align; do
    (cd "$release" && apidiff -w "$scratch/api" "./$package")
    changes=$(cd "$root" && apidiff -incompatible "$scratch/api" "./$package")
    expect "$package is compatible with $release" "${changes:-compatible}" compatible
  done

  "$old" index "$root/testdata/G27.fa.gz" -o genome.index
  for index in "$release"/testdata/index/*.index genome.index; do
    sufseq index --check -q "$index"
    expect "$index opens whole" "$(sufseq dump "$index" | cksum)" "$("$old" dump "$index" | cksum)"
  done

  for shard in 1 2; do "$old" kmers --shard $shard/2 genome.index -o $shard.shard; done
  expect "the shards of $release merge" "$(sufseq kmers --merge 1.shard 2.shard)" "$("$old" kmers genome.index)"
done
