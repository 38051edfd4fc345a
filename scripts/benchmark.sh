#!/usr/bin/env bash
# Measures sufseq against its peers, which it installs from Debian along with the genomes.
# Usage: scripts/benchmark.sh [-only REGEX] [-big] [-runs N] [-chart FILE.svg]
# It takes about 45 minutes. -big adds a 3.1 Gb genome, 20 minutes and 60 GB of disk.
# BENCH_DIR sets the folder that keeps the genomes.
set -euo pipefail
# shellcheck source=scripts/debian.sh
source "$(dirname "$0")/debian.sh"
need_packages kmc mummer vmatch e-mem seqkit minimap2 fastani parsnp phylonium quicktree trf tabix time
data=${BENCH_DIR:-${XDG_CACHE_HOME:-$HOME/.cache}/sufseq-benchmark}
mkdir -p "$data/bin"
(
  cd "$(dirname "$0")/.."
  CGO_ENABLED=0 go build -o "$data/bin/" . ./scripts/bench
  CGO_ENABLED=0 go build -tags purego -o "$data/bin/sufseq-purego" .
  for release in 176d77b 44a5e75; do
    released=$(mktemp -d)
    git archive $release | tar -x -C "$released"
    CGO_ENABLED=0 go build -C "$released" -o "$data/bin/sufseq-$release" .
    rm -r "$released"
  done
)

unpack_genomes() {
  as_root apt-get update -qq
  apt-get download -qq smalt-examples ragout-examples bowtie-examples parsnp cct-examples
  for package in *.deb; do dpkg-deb -x "$package" packages; done
  local doc=packages/usr/share/doc
  local ragout=$doc/ragout/examples smalt=$doc/smalt/test/data
  gzip -dc $ragout/E.Coli/references/MG1655-K12.fasta.gz >k12.fa
  gzip -dc $ragout/E.Coli/references/DH1.fasta.gz >dh1.fa
  gzip -dc $ragout/S.Aureus/references/*.fasta.gz >saureus5.fa
  gzip -dc $doc/bowtie/examples/genomes/NC_008253.fna.gz >ec536.fa
  gzip -dc $smalt/genome_1.fa.gz >pf.fa
  gzip -dc $smalt/cigar_ref.fa.gz >pk.fa
  gzip -dc $ragout/H.Pylori/references/G27.fasta.gz >g27.fa
  gzip -dc $ragout/H.Pylori/references/SJM180.fasta.gz >sjm180.fa
  mkdir -p collection drafts
  for draft in "$ragout"/*/*_contigs.fasta.gz; do gzip -dc "$draft" >"drafts/$(basename "$draft" _contigs.fasta.gz).fa"; done
  for genome in "$ragout"/*/references/*.gz; do gzip -dc "$genome" >"collection/$(basename "$genome" .fasta.gz).fa"; done
  cp $doc/parsnp/examples/mers_virus/ref/England1.fna mers.fa
  cp -rT $doc/parsnp/examples/mers_virus/genomes mers
  gzip -dc $doc/cct/examples/sample_projects/sample_project_3/comparison_genomes/NC_000913.gbk.gz >k12.gbk
  cp packages/usr/share/cct/lib/scripts/get_cds/test_input/prokka_multicontig.gbk prokka.gbk
  gzip -dc $smalt/contigs.fa.gz >contigs.fa
  gzip -dc $smalt/hs37chrXtrunc.fa.gz >chrX.fa
  awk 'NR == 1 { print ">Xa" >"chrXa.fa"; print ">Xb" >"chrXb.fa"; next }
       { print >(NR <= 500001 ? "chrXa.fa" : "chrXb.fa") }' chrX.fa
  head -100001 chrX.fa >chrX-tenth.fa
  rm -r packages ./*.deb
}
[[ -e $data/chrX-tenth.fa && -e $data/k12.gbk ]] || (cd "$data" && unpack_genomes)
PATH=$data/bin:$PATH bench measure -dir "$data" "$@"
