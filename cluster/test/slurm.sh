# A private one-node Slurm and munge in $scratch, for run.sh to source.

daemons=()

start_slurm() {
	local home=$scratch/slurm
	mkdir -p "$home"/{state,spool}
	export SLURM_CONF=$home/slurm.conf
	cat >"$SLURM_CONF" <<-CONF
		ClusterName=test
		SlurmctldHost=localhost(127.0.0.1)
		CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
		SlurmUser=root
		AuthInfo=socket=$home/munge.socket,cred_expire=5
		StateSaveLocation=$home/state
		SlurmdSpoolDir=$home/spool
		SlurmctldPidFile=$home/slurmctld.pid
		SlurmdPidFile=$home/slurmd.pid
		MailProg=/bin/true
		ProctrackType=proctrack/linuxproc
		SelectType=select/cons_tres
		SelectTypeParameters=CR_CPU
		SchedulerParameters=sched_interval=1,batch_sched_delay=0
		SlurmdParameters=config_overrides
		PreemptType=preempt/partition_prio
		PreemptMode=REQUEUE
		NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
		PartitionName=batch Nodes=ALL Default=YES PriorityTier=1
		PartitionName=urgent Nodes=ALL PriorityTier=2 PreemptMode=OFF
	CONF

	mungekey --create --keyfile "$home/munge.key"
	start_daemon munged --foreground --socket "$home/munge.socket" --key-file "$home/munge.key" \
		--pid-file "$home/munged.pid" --seed-file "$home/munged.seed"
	await "munge" test -S "$home/munge.socket"
	start_daemon slurmctld -D
	start_daemon slurmd -D -N localhost
	await "an idle node" node_is_idle
}

start_daemon() {
	"$@" >"$scratch/$1.log" 2>&1 &
	daemons+=($!)
}

node_is_idle() { [[ $(sinfo --noheader --partition batch --format %T) == idle ]]; }

queue_is_empty() { [[ -z $(squeue --noheader) ]]; }

stop_slurm() {
	((${#daemons[@]})) || return 0
	scancel --me || true
	await "the jobs to end" queue_is_empty || true
	kill "${daemons[@]}" || true
	wait
}
