#!/bin/sh
# Open MPI's mpirun for tests: on loopback alone, with any number of processes, for any user, and with no banner for an exit code.
exec mpirun --allow-run-as-root --oversubscribe --bind-to none --quiet \
	--mca pml ob1 --mca btl self,tcp --mca btl_tcp_if_include lo --mca oob_tcp_if_include lo "$@"
