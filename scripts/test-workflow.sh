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

# An outbreak. Each isolate has a SNP on each of its lines: near.1 is 1 from base, and far is 3 from base and 1 from farther.
isolate() { awk -v lines=" ${*:2} " 'index(lines, " " NR " ") { $0 = (/^A/ ? "C" : "A") substr($0, 2) } 1' part.fa >"$1.fasta"; }
isolate base && isolate near.1 100 && isolate far 200 300 400 && isolate farther 200 300 400 500
isolates=(near.1 base far farther)
mkdir named
{ echo sample,path && for name in "${isolates[@]}"; do cp "$name.fasta" "named/$name" && echo "$name,$name.fasta"; done; } >outbreak.csv
outbreak=(--cores 2 --config "results=out break" samples=outbreak.csv reference=base shards=3 sufseq=bin/sufseq)
collection="out break/collection"
unsharded() { (cd named && sufseq distances --reference base "$@" "${isolates[@]}"); }
column() { awk -v n="$1" '!/^#/ { print $n }' "$2" | xargs; }
run "${outbreak[@]}" snps=1 || show_log
expect "the SNPs are those that were made" "$(column 6 "$collection/distances.tsv")" "1 4 5 3 4 1"
expect "the clusters have the samples' names" "$(column 1 "$collection/clusters.1.tsv") $(column 2 "$collection/clusters.1.tsv")" "${isolates[*]} 1 1 2 2"
expect "each genome is in one shard" "$(cat "$collection"/shards/* | grep -c '^{"name"')" 4
expect "the merged distances are the unsharded ones" "$(cat "$collection/distances.tsv")" "$(unsharded --trusted)"
expect "so are the close pairs" "$(cat "$collection/close.1.tsv")" "$(unsharded --trusted --max-snps 1)"
expect "so is the tree" "$(cat "$collection/tree.nwk")" "$(unsharded --tree snps)"
expect "distances.tsv is still all against all" "$(cat "out break/distances.tsv")" \
  "$(printf 'out break/genomes/%s.fa\n' "${isolates[@]}" | sufseq distances --files-from -)"
aligned_at=$(stat -c %y "$collection"/shards/*)
run clusters "${outbreak[@]}" snps=0 || show_log
expect "another threshold gives other clusters" "$(column 2 "$collection/clusters.0.tsv")" "1 2 3 4"
expect "and aligns nothing" "$(stat -c %y "$collection"/shards/*)" "$aligned_at"
# Lines 200 and 300, of 70 bases each, begin at 13,860 and 20,860.
awk 'NR == 1 { print substr($1, 2) "\t13000\t22000" }' part.fa >phage.bed
run clusters "${outbreak[@]}" snps=1 mask=phage.bed || show_log
expect "a mask over two of the three SNPs joins the clusters" "$(column 2 "$collection/clusters.1.tsv")" "1 1 1 1"
sed -i s/^far,/renamed,/ outbreak.csv
run clusters "${outbreak[@]}" snps=1 || show_log
expect "a new name, and no mask, take effect" "$(grep renamed "$collection/clusters.1.tsv" | xargs)" "renamed 2 2"

# The names of these 3,000 genomes would not fit the 128 kB of a shell's command.
head -30 part.fa >tiny.fa
{ echo sample,path && seq -f '%050.0f,tiny.fa' 3000; } >many.csv
run clusters --cores 2 --config results=many samples=many.csv snps=0 || show_log
expect "3,000 copies are one cluster" "$(grep -c $'\t1\t3000$' many/collection/clusters.0.tsv)" 3000
expect "and nothing else is made" "$(echo many/* many/collection/*.*)" "many/collection many/collection/clusters.0.tsv many/collection/genomes.txt"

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
expect "it left nothing" "$(find redone -name '*.index' -o -name '*.part' | wc -l)" 0
if [[ ${1:-} == slurm ]]; then
  # Here the job is killed once more, and the profile retries it.
  rm -rf pipe redone
  run --profile "$root/scripts/workflow/slurm" "${settings[@]}" || show_log
  expect "Slurm ran the index job twice" "$(find logs -name 'index-*' | wc -l)" 2
else
  run --cores 2 --rerun-incomplete "${settings[@]}" || show_log
fi
expect "the results are the same" "$(digest redone)" "$(digest clean)"
