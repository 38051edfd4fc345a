# A profile for Snakemake 8 and later, with snakemake-executor-plugin-slurm. It is untried:
# Debian 12 has Snakemake 7. Add slurm_partition and slurm_account to default-resources if your
# cluster needs them.
executor: slurm
default-resources:
  runtime: 4h # Some releases read a bare number as seconds, and others as minutes.
jobs: 100
retries: 1
rerun-incomplete: true
latency-wait: 60
