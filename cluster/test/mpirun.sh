#!/bin/sh
# Open MPI's mpirun for tests: on loopback alone, with any number of processes, for any user, and with no banner or pause after an exit code.
exec mpirun --allow-run-as-root --oversubscribe --bind-to none --quiet \
	--mca odls_base_sigkill_timeout 0 --mca pml ob1 --mca btl self,tcp --mca btl_tcp_if_include lo --mca oob_tcp_if_include lo "$@"
