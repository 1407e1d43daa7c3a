#!/usr/bin/env bash
# Run the quick study and a small fit through a real one-node Slurm that listens on loopback.
#
#   apt-get install slurmctld slurmd slurm-client munge
#   tests/cluster/slurm.sh [STUDY ...]        as root, after `make env`
#
# The cluster has its own key, ports and state in a temporary folder, and stops with this script.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
export PATH="$root/.venv/bin:$PATH:/usr/sbin"
for program in munged slurmctld slurmd sbatch firstprint; do
  command -v "$program" >/dev/null || { echo "error: $program is not installed." >&2; exit 1; }
done

state=$(mktemp -d)
chmod 755 "$state"
mkdir "$state/controller" "$state/node"
host=$(hostname -s)
export SLURM_CONF="$state/slurm.conf"
cat >"$SLURM_CONF" <<CONF
ClusterName=firstprint
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$state/munge.socket
SlurmUser=root
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MinJobAge=43200
NodeName=$host NodeAddr=127.0.0.1 CPUs=$(nproc) RealMemory=$((2000 * $(nproc)))
PartitionName=main Nodes=$host Default=YES State=UP
CONF

# Snakemake's plugin clears SLURM_* variables. Without SLURM_CONF, a client would look for another
# cluster, in /etc and then in DNS.
mkdir "$state/bin"
for client in sacct sacctmgr sbatch scancel scontrol sinfo squeue srun sshare; do
  printf '#!/bin/sh\nSLURM_CONF=%q exec %q "$@"\n' "$SLURM_CONF" "$(command -v "$client")" \
    >"$state/bin/$client"
  chmod +x "$state/bin/$client"
done
export PATH="$state/bin:$PATH"

stop() {
  scancel --user root 2>/dev/null || true
  jobs -p | xargs -r kill
  wait
  echo "The cluster's logs and the run are in $state"
}
trap stop EXIT

(umask 077 && head -c 128 /dev/urandom >"$state/munge.key")
munged --foreground --key-file "$state/munge.key" --socket "$state/munge.socket" \
  --pid-file "$state/munge.pid" --seed-file "$state/munge.seed" >"$state/munged.log" 2>&1 &
sleep 1
slurmctld -D >"$state/slurmctld.log" 2>&1 &
slurmd -D >"$state/slurmd.log" 2>&1 &

is_ready() { [ "$(sinfo --noheader --format %t 2>/dev/null)" = idle ]; }
for _ in $(seq 30); do is_ready && break; sleep 1; done
is_ready || { echo "error: Slurm did not start." >&2; tail -n 5 "$state"/*.log >&2; exit 1; }

# This cluster keeps no accounts, so job states come from squeue.
on_slurm=(--profile "$root/config/profiles/slurm" --slurm-status-command squeue
  --slurm-init-seconds-before-status-checks 2)
firstprint run "$@" --workdir "$state/run" -- "${on_slurm[@]}"
echo "Slurm completed $(squeue --noheader --states COMPLETED | wc -l) jobs."
firstprint verify --workdir "$state/run"

# A small fit, through every stage and checkpoint, must give the draws that it gives here.
sample=results/beliefs/stages/samples/certain.npz
small=(run beliefs --config "$root/tests/pipeline/small_fit.yaml")
firstprint "${small[@]}" --workdir "$state/fit" -- "$sample" "${on_slurm[@]}"
firstprint "${small[@]}" --workdir "$state/local" -- "$sample"
cmp "$state/fit/$sample" "$state/local/$sample"
echo "The small fit gave the same draws on Slurm."
