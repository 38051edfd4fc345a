#!/usr/bin/env bash
# Runs the Snakemake workflow on the bundled genomes, kills a job part-way, and checks that a
# second run redoes it and gives the results of a run that was left alone.
# With "slurm", the second run goes through the Slurm profile; see scripts/one-node-slurm.sh.
set -euo pipefail
# shellcheck source=scripts/debian.sh
source "$(dirname "$0")/debian.sh"
need_packages snakemake multiqc
enter_scratch
run() { snakemake --snakefile "$root/scripts/workflow/Snakefile" "$@" >>log 2>&1; }
digest() { (cd "$1" && cat kmers/*.histo variants.vcf core.fa matches/*/* reports/*/{repeats_a,kmer_spectrum_a}.tsv | cksum); }
show_log() { cat log logs/* >&2 && exit 1; }

# status_given ANSWER [EXIT [ACCOUNTED]] asks the profile's script, with stand-ins for Slurm.
status_given() (
  export answer=$1 code=${2:-0} accounted=${3:-}
  # shellcheck disable=SC2317 # The script calls them.
  squeue() { printf %b "$answer" && return "$code"; } && sacct() { echo "$accounted"; }
  export -f squeue sacct
  "$root/scripts/workflow/slurm/status.sh" 7
)
for state in PENDING STOPPED SIGNALING STAGE_OUT RESV_DEL_HOLD 'squeue: error: slow\nRUNNING'; do
  expect "a job in $state lives" "$(status_given "$state")" running
done
expect "a busy controller fails no job" "$(status_given 'Socket timed out' 1)" running
expect "a warning hides no success" "$(status_given 'warning: old\nCOMPLETED')" success
expect "a timeout is a failure" "$(status_given TIMEOUT)" failed
expect "accounting knows an old job" "$(status_given 'Invalid job id' 1 COMPLETED) $(status_given 'Invalid job id' 1 'CANCELLED by 0')" "success failed"

run --cores 2 --config results=clean || show_log
expect "the shards add up" "$(cksum <clean/kmers/G27.k21.histo)" "$(sufseq kmers "$root/testdata/G27.fa.gz" | cksum)"
expect "the distances' shards add up" "$(cat clean/distances.tsv)" "$(sufseq distances clean/genomes/{G27,SJM180}.fa)"
expect "the core has each SNP of the VCF, for both genomes" "$(grep -v '>' clean/core.fa | tr -d '\n' | wc -c)" \
  "$((2 * $(awk '!/^#/ && length($4 $5) == 2' clean/variants.vcf | wc -l)))"
expect "MultiQC lists the samples" "$(cut -f1 clean/multiqc_data/multiqc_sufseq_stats_plot.txt | xargs)" "Sample G27 SJM180"

# One sample has two files of flawless reads, each of them 15-fold.
gzip -dc "$root/testdata/G27.fa.gz" | sed -n 1,1001p >part.fa
tail -n +2 part.fa | tr -d '\n' |
  awk '{ for (i = 0; i < length / 5; i++) print ">r\n" substr($0, 1 + int(rand() * length), 150) >("reads-" i % 2 ".fa") }'
printf 'sample,path,reads\r\npart,part.fa,reads-0.fa|reads-1.fa\r\nbare,part.fa,\r\n' >sheet.csv
run --cores 2 --config results=read samples=sheet.csv ploidy=1 || show_log
expect "only the sample with reads is assessed" "$(echo read/reads/*)" "read/reads/part.profile.tsv read/reads/part.qv.tsv"
expect "its reads give its size, 70 kb" "$(awk '!/^#/ { printf "%.0f", $4 / 5000 }' read/reads/part.profile.tsv)" 14
expect "they confirm its bases" "$(awk '!/^#/ { print ($5 > 40 && $9 > 99) }' read/reads/part.qv.tsv)" 1

# The first index job gets half of its input through a pipe, and then kill -9.
cat >flaky <<END
#!/usr/bin/env bash
if [[ \$1 == index ]] && mkfifo "$scratch/pipe" 2>/dev/null; then
  "$scratch/bin/sufseq" index - -o "\$6" <"$scratch/pipe" &
  { gzip -dc "\$4" | head -c 800000; kill -9 \$!; } >"$scratch/pipe"
  wait \$!
else
  exec "$scratch/bin/sufseq" "\$@"
fi
END
chmod +x flaky
settings=(--config results=redone reference=G27 "sufseq=$scratch/flaky")
if run --cores 2 "${settings[@]}"; then show_log; fi
expect "the job was killed" "$(ls pipe)" pipe
expect "it left nothing" "$(find . -name '*.index' -o -name '*.part' | wc -l)" 0
if [[ ${1:-} == slurm ]]; then
  # Here the job is killed once more, and the profile retries it.
  rm -rf pipe redone
  run --profile "$root/scripts/workflow/slurm" "${settings[@]}" || show_log
  expect "Slurm ran the index job twice" "$(find logs -name 'index-*' | wc -l)" 2
else
  run --cores 2 --rerun-incomplete "${settings[@]}" || show_log
fi
expect "the results are the same" "$(digest redone)" "$(digest clean)"
