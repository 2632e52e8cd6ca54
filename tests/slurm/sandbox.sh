#!/bin/bash
# A private SLURM cluster of one node, in a network namespace that has nothing but loopback.
# Needs root and the Debian packages slurm-wlm, munge and iproute2.
#     sandbox.sh FOLDER start
#     sandbox.sh FOLDER run COMMAND...
#     sandbox.sh FOLDER stop
set -euo pipefail
folder=${1:?folder}
namespace=$(basename "$folder")
export SLURM_CONF=$folder/slurm.conf

inside() {
    ip netns exec "$namespace" "$@"
}

# Tries a command until it succeeds, for at most the given number of seconds.
await() {
    local deadline=$((SECONDS + $1))
    shift
    until "$@"; do
        ((SECONDS < deadline)) || return 1
        sleep 0.2
    done
}

configure() {
    local host
    host=$(hostname -s)
    cat >"$SLURM_CONF" <<END
ClusterName=sandbox
SlurmUser=root
SlurmctldHost=$host(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$folder/munge.socket
MailProg=/bin/true

StateSaveLocation=$folder/state
SlurmctldPidFile=$folder/slurmctld.pid
SlurmctldLogFile=$folder/slurmctld.log
SlurmdSpoolDir=$folder/spool
SlurmdPidFile=$folder/slurmd.pid
SlurmdLogFile=$folder/slurmd.log

# No cgroups, and four CPUs whatever the machine has.
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
ReturnToService=2
NodeName=$host NodeAddr=127.0.0.1 CPUs=4 RealMemory=4000
PartitionName=main Nodes=ALL Default=YES State=UP
END
    # slurmd cannot detect a hybrid cgroup hierarchy, even one that it will not use.
    echo CgroupPlugin=cgroup/v1 >"$folder/cgroup.conf"
}

node_is_idle() {
    [[ $(inside sinfo --noheader --format=%T) == idle ]]
}

queue_is_empty() {
    [[ -z $(inside squeue --noheader) ]]
}

start() {
    chmod 755 "$folder"
    mkdir "$folder/state" "$folder/spool"
    configure
    ip netns add "$namespace"
    inside ip link set lo up
    # Name lookup takes a host whose only address is 127.0.0.1 to have no IPv4.
    inside ip address add 127.0.0.2/8 dev lo
    mungekey --create --keyfile="$folder/munge.key"
    inside munged --key-file="$folder/munge.key" --socket="$folder/munge.socket" \
        --pid-file="$folder/munged.pid" --log-file="$folder/munged.log" \
        --seed-file="$folder/munged.seed"
    inside slurmctld -c
    inside slurmd
    await 30 node_is_idle || {
        tail "$folder"/*.log >&2
        return 1
    }
}

stop() {
    inside scancel --partition=main || true
    await 40 queue_is_empty || true
    local daemon pid
    for daemon in slurmd slurmctld munged; do
        pid=$(cat "$folder/$daemon.pid" 2>/dev/null) || continue
        if [[ $(cat "/proc/$pid/comm" 2>/dev/null) == "$daemon" ]]; then
            kill "$pid"
            await 10 test ! -e "$folder/$daemon.pid" || true
        fi
    done
    ip netns delete "$namespace"
}

case ${2:?start, run or stop} in
start) start ;;
stop) stop ;;
run) exec ip netns exec "$namespace" "${@:3}" ;;
esac
