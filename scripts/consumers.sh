#!/usr/bin/env bash
# Has the programs that people use downstream read sufseq's output, on the bundled genomes.
set -euo pipefail
# shellcheck source=scripts/debian.sh
source "$(dirname "$0")/debian.sh"
need_packages bedtools mummer gnuplot-nox miniasm multiqc bcftools samtools snp-sites fasttree quicktree
enter_scratch
gzip -dc "$root/testdata/G27.fa.gz" >a.fa
gzip -dc "$root/testdata/SJM180.fa.gz" >b.fa
rows() { grep -vc '^#'; }
matches=$(sufseq matches -l 200 a.fa b.fa | rows)

sufseq matches -l 200 --format bedpe a.fa b.fa >m.bedpe
sufseq matches -l 200 --unmatched a.fa b.fa >unmatched.bed
expect "bedtools pairtobed finds no match in an unmatched region" \
  "$(bedtools pairtobed -type neither -a m.bedpe -b unmatched.bed | rows)" "$matches"
awk '!/^#/ { print $4 "\t" $5 "\t" $6 }' m.bedpe | bedtools sort | bedtools merge >matched.bed
expect "bedtools pairtobed finds each match in a matched region" \
  "$(bedtools pairtobed -a m.bedpe -b matched.bed | rows)" "$matches"

sufseq matches -l 200 --format mummer a.fa b.fa >m.mums
expect "MUMmer prints the same matches" "$(sort m.mums | cksum)" \
  "$(mummer -maxmatch -n -b -c -F -l 200 a.fa b.fa 2>/dev/null | sort | cksum)"
mummerplot --postscript -p plot m.mums >/dev/null 2>&1
expect "mummerplot draws each match" "$(($(cat plot.fplot plot.rplot | grep '^[1-9]' | rows) / 2))" "$matches"

sufseq matches -l 200 --format paf a.fa b.fa >m.paf
# Debian's miniasm package does not ship minidot, so miniasm itself is the reader. It keeps
# each row that is long enough from both sides.
expect "miniasm reads and keeps each match" "$(miniasm -m 200 -s 200 m.paf 2>&1 | grep -o 'read [0-9]* hits; stored [0-9]*')" \
  "read $matches hits; stored $((2 * matches))"

sufseq tandems --inexact --format bed a.fa >tandems.bed
bedtools maskfasta -soft -fi a.fa -bed tandems.bed -fo masked.fa
expect "bedtools maskfasta masks the bases of the tandem arrays" "$(grep -v '>' masked.fa | tr -cd acgt | wc -c)" \
  "$(sufseq tandems --inexact a.fa | awk '!/^#/ { for (i = $2; i < $3; i++) if (!seen[i]++) n++ } END { print n }')"
expect "bedtools merges the features of GFF3 to the same regions" \
  "$(sufseq tandems --inexact --format gff3 a.fa | bedtools merge | cksum)" "$(grep -v '^#' tandems.bed | cksum)"

read -r _ identity aligned _ _ _ snps insertions deletions _ < <(sufseq diff --summary a.fa b.fa | tail -1)
sufseq diff a.fa b.fa >diff.vcf
expect "bcftools norm finds each variant right and leftmost" \
  "$(bcftools norm --check-ref e -f a.fa diff.vcf -o /dev/null 2>&1 | cut -f2)" "$((snps + insertions + deletions))/0/0/0"
bcftools view diff.vcf -Oz -o diff.vcf.gz && bcftools index diff.vcf.gz
read -r ref start end query from to _ < <(sufseq align a.fa b.fa | awk '$7 == "+"' | sort -k8,8nr | sed -n 1p)
letters() { grep -v '>' | tr -d '\n' | cksum; }
expect "bcftools consensus rebuilds the query's part of the longest alignment" \
  "$(samtools faidx a.fa "$ref:$((start + 1))-$end" | bcftools consensus diff.vcf.gz 2>/dev/null | letters)" \
  "$(samtools faidx b.fa "$query:$((from + 1))-$to" | letters)"

sufseq diff --structure --format vcf a.fa b.fa >events.vcf
expect "bcftools reads each large deletion, without a warning" \
  "$(bcftools query -i 'ALT="<DEL>"' -f '%POS %END %SVLEN\n' events.vcf 2>&1 | cksum)" \
  "$(sufseq diff --structure a.fa b.fa | awk '$1 == "deletion" { print $3, $4, $3 - $4 }' | cksum)"
bcftools norm --check-ref e -f a.fa events.vcf -Oz -o events.vcf.gz 2>/dev/null
bcftools index events.vcf.gz

# bcftools csq wants Ensembl's GFF3, which this writes for the plastome's genes of one part. It knows only
# the standard code and no other start than ATG, so first codons are left out.
gzip -dc "$root/testdata/plastome.gb.gz" >plastome.gb
(echo '>NC_000932.1' && sed '1,/^ORIGIN/d; s/[^acgt]//g' plastome.gb | tr -d '\n' | tr acgt ACGT | fold -w 37 && echo) >plastome.fa
awk '$1 == "CDS" && $2 !~ /join/ && NF == 2' plastome.gb | awk -F '[^0-9]+' '{
  place = "\t" $2 "\t" $3 "\t.\t" (/complement/ ? "-" : "+")
  print "NC_000932.1\t.\tgene" place "\t.\tID=gene:g" NR ";biotype=protein_coding;Name=g" NR
  print "NC_000932.1\t.\tmRNA" place "\t.\tID=transcript:t" NR ";Parent=gene:g" NR ";biotype=protein_coding"
  print "NC_000932.1\t.\tCDS" place "\t0\tParent=transcript:t" NR
}' >plastome.gff3
awk 'NR > 1 && NR % 2 { $0 = substr("CGTAGTACTACG", index("ACGT", substr($0, 1, 1)) + 4 * (NR % 3), 1) substr($0, 2) } 1' plastome.fa >mutant.fa
sufseq diff -q --genes --format vcf --annotation plastome.gff3 plastome.fa mutant.fa >mutant.vcf
bcftools csq -v 0 -f plastome.fa -g plastome.gff3 mutant.vcf | bcftools query -f '%POS\t%BCSQ\n' |
  awk -F '\t' '{ for (i = split($2, entries, ","); i; i--) if (split(entries[i], part, "|") > 5) print $1, part[2], part[6] }' |
  sed -E 's/ ([0-9]+)(.)>[0-9]+(.)$/ \2\1\3/; s/ ([0-9]+)(.)$/ \2\1\2/' | grep -v ' .1.$' | sort >csq.txt
expect "bcftools csq gives the same $(rows <csq.txt) changes of amino acids" "$(cat csq.txt)" \
  "$(sufseq diff -q --genes --annotation plastome.gff3 plastome.fa mutant.fa | awk '!/^#/ && $9 != "NA" { print $3, $6, $9 }' | grep -v ' .1.$' | sort)"
expect "bcftools reads an entry of ANN for each row of the table" "$(bcftools query -f '%ANN\n' mutant.vcf 2>&1 | tr , '\n' | cut -d '|' -f2 | cksum)" \
  "$(sufseq diff -q --genes --annotation plastome.gff3 plastome.fa mutant.fa | tail -n +2 | cut -f8 | cksum)"

sufseq align --format sam a.fa b.fa >align.sam
expect "samtools counts the same edits" "$(samtools calmd align.sam a.fa 2>&1 | grep -o 'NM:i:[0-9]*\|different' | cksum)" \
  "$(grep -o 'NM:i:[0-9]*' align.sam | cksum)"
samtools view -b align.sam -o align.bam && samtools index align.bam
expect "samtools sees no base twice" "$(samtools depth -J align.bam | awk '$3 == 1' | wc -l)" "$aligned"
expect "samtools finds one primary for each name of two queries" \
  "$(sufseq align -q --format sam a.fa b.fa b.fa | samtools view -F 0x900 | cut -f1 | sort -u | wc -l)" "$((2 * $(samtools view -c -F 0x900 align.bam)))"
expect "samtools finds SA on each supplementary line" "$(samtools view -c -f 0x800 -d SA align.bam)" "$(samtools view -c -f 0x800 align.bam)"

sufseq align --format delta a.fa b.fa >align.delta
expect "show-coords lists the same intervals" "$(show-coords -HTr align.delta | cut -f1,2 | cksum)" \
  "$(sufseq align a.fa b.fa | awk '!/^#/ { print $2 + 1 "\t" $3 }' | cksum)"
expect "show-coords gives the same identity" \
  "$(show-coords -HT align.delta | awk '{ sum += $5 * $7; n += $5 } END { printf "%.0f", sum / n }')" "$(printf %.0f "$identity")"
expect "show-snps finds the same SNPs" "$(show-snps -HITr align.delta | awk '$3 != "N" { print $1, $2, $3 }' | cksum)" \
  "$(awk '!/^#/ && length($4 $5) == 2 { print $2, $4, $5 }' diff.vcf | cksum)"

# derive PARENT CHILD N changes a base on every 500th line from line N on.
derive() { awk -v n="$3" 'NR % 500 == n { $0 = (/^A/ ? "C" : "A") substr($0, 2) } 1' "$1.fa" >"$2.fa"; }
line=10
for branch in a:AB AB:A AB:B a:CDE CDE:C CDE:DE DE:D DE:E; do derive "${branch%:*}" "${branch#*:}" $((line += 10)); done
sufseq diff a.fa A.fa D.fa B.fa C.fa E.fa >cohort.vcf
sufseq diff --core a.fa A.fa D.fa B.fa C.fa E.fa >core.fa
expect "bcftools reads each sample" "$(bcftools query -l cohort.vcf | xargs)" "A D B C E"
expect "snp-sites finds that each column varies" "$(snp-sites -v core.fa | rows)" "$(bcftools view -H -v snps cohort.vcf | rows)"
# splits OUTGROUP reads Newick. For each branch it prints the leaves on the side without OUTGROUP, a tab, and its length.
splits() {
  tr -d '\n' | grep -oE '[(),;]|[^(),;]+' | awk -F : -v outgroup="$1" '
    $0 == "(" { first[++depth] = leaves + 1 }
    $0 == ")" { from = first[depth--] }
    /^[^(),;]/ {
      if ($1 != "") { name[from = ++leaves] = $1; number[$1] = leaves }
      start[++branches] = from; end[branches] = leaves; size[branches] = $2
    }
    function holds(branch, leaf) { return start[branch] <= leaf && leaf <= end[branch] }
    END {
      for (b = 1; b <= branches; b++)
        for (i = 1; i <= leaves; i++) if (holds(b, i) != holds(b, number[outgroup])) print b "\t" name[i] "\t" size[b]
    }' | LC_ALL=C sort -t $'\t' -k2,2 |
    awk -F '\t' '{ side[$1] = side[$1] $2; size[$1] = $3 } END { for (b in side) printf "%s\t%.2f\n", side[b], size[b] }' | LC_ALL=C sort
}
sides() { splits "$1" | cut -f1 | xargs; }
expect "FastTree recovers the tree" "$(fasttree -quiet -nosupport -nt core.fa | sides a)" "A AB ABCDE B C CDE D DE E"
expect "so does sufseq" "$(sufseq distances --reference a.fa --tree snps a.fa A.fa D.fa B.fa C.fa E.fa | sides a)" "A AB ABCDE B C CDE D DE E"

# SJM180 brings gaps, deletions and doubtful bases. snp-sites -C would count columns that have those, so -cb drops them first.
for trust in --trusted=false --trusted; do
  sufseq diff -q "$trust" --full a.fa b.fa A.fa D.fa >full.fa
  expect "snp-sites finds the core in --full, with $trust" "$(snp-sites -c full.fa | tr -d '\n' | cksum)" \
    "$(sufseq diff -q "$trust" --core a.fa b.fa A.fa D.fa | tr -d '\n' | cksum)"
  snp-sites -cb -o whole-columns.fa full.fa
  expect "snp-sites counts the same constant sites" "$(snp-sites -C whole-columns.fa)" "$(sufseq diff -q "$trust" --constant-sites a.fa b.fa A.fa D.fa)"
done

# Two of these names differ only in reserved characters, and two only after PHYLIP's ten.
awkward=(a.fa 'A (ward 3).fa' "A [ward'3].fa" 'C:1,2;é.fa' 'D-long-name-1.fa' 'D-long-name-2.fa')
cp A.fa "${awkward[1]}" && cp B.fa "${awkward[2]}" && cp C.fa "${awkward[3]}" && cp D.fa "${awkward[4]}" && cp E.fa "${awkward[5]}"
sufseq diff --trusted --core "${awkward[@]}" >awkward.fa
sufseq distances --reference a.fa --tree snps "${awkward[@]}" >awkward.nwk
sufseq distances --reference a.fa --trusted --matrix snps --format phylip "${awkward[@]}" >awkward.phy
expect "FastTree finds our tree in the core, under awkward names" "$(fasttree -quiet -nosupport -nt awkward.fa | sides a)" "$(sides a <awkward.nwk)"
expect "FastTree takes our tree for that core" "$(fasttree -quiet -nosupport -nt -nome -mllen -intree awkward.nwk awkward.fa | sides a)" "$(sides a <awkward.nwk)"
expect "quicktree makes our tree of our matrix, with its lengths" "$(quicktree -in m awkward.phy | splits a)" "$(splits a <awkward.nwk)"

sufseq unique a.fa >unique.bedgraph
sufseq unique -k 12 a.fa >unique.bed
expect "bedtools merges the bedGraph into the BED" \
  "$(awk '!/^#/ && $4 <= 12' unique.bedgraph | bedtools merge | bedtools subtract -a unique.bed -b - | wc -l)" 0

sufseq report a.fa b.fa -o report
sufseq report --reads "$root/testdata/examples/reads.fa.xz" -o report/reads
sufseq report "$root"/testdata/examples/patient*.fa.xz -o report/collection
/usr/bin/multiqc --quiet --cl-config 'no_version_check: true' report
for section in stats spectrum_k21 uniqueness comparison contiguity differences reads nearest; do
  expect "MultiQC renders $section" "$(grep -c -m1 "id=\"sufseq_${section}_plot\"" multiqc_report.html)" 1
done

names=(s s_trimmed s-trimmed s.trimmed s_val s_ _s s_counts s.counts s-counts runs_s s_ccs s_CCS 's<' 's>')
head -30 a.fa >small.fa
for i in "${!names[@]}"; do sufseq report -q small.fa --name "${names[i]}" -o "apart/$i"; done
/usr/bin/multiqc --quiet --cl-config 'no_version_check: true' apart -o joined
expect "MultiQC keeps similar names apart" "$(tail -n +2 joined/multiqc_data/multiqc_sufseq_stats_plot.txt | wc -l)" "${#names[@]}"
