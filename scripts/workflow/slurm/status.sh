#!/usr/bin/env bash
# Tells Snakemake the state of a Slurm job, so that one that was killed is redone. A job counts as
# failed only if Slurm says that it has ended, or has forgotten it: a live one must not run twice.
job=${1%%;*}
# Warnings may stand beside the state, which is a line in capitals.
state_in() { grep -Eo '^[A-Z_]+(\+| by [0-9]+)?$' <<<"$1" | tail -1; }

answer=$(squeue --noheader --states=all --jobs="$job" --format=%T 2>&1)
status=$?
state=$(state_in "$answer")
if [[ -z $state ]]; then
  ((status == 0)) || [[ $answer == *"Invalid job id"* ]] || { echo running && exit; } # The controller is busy.
  # The controller forgets a job some minutes after its end; accounting, where there is any, does not.
  state=$(state_in "$(sacct --noheader --allocations --parsable2 --jobs="$job" --format=State 2>/dev/null)")
fi
case $state in
  COMPLETED) echo success ;;
  "" | BOOT_FAIL | CANCELLED* | DEADLINE | FAILED | NODE_FAIL | OUT_OF_ME* | PREEMPTED | REVOKED | TIMEOUT) echo failed ;;
  *) echo running ;;
esac
