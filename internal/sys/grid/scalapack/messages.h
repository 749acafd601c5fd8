// Every call of MPI is made here, and Go sees none of its constants. Some are small numbers in the guise of addresses, as Open MPI's
// MPI_IN_PLACE and MPICH's MPI_STATUS_IGNORE are 1, and Go's runtime ends a program that has such a pointer on its stack.
#include <mpi.h>
#include <stdint.h>

enum { leader = 0, stopTag = 1 };

static inline void join(int *rank, int *size) {
	int provided;
	MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
	MPI_Comm_rank(MPI_COMM_WORLD, rank);
	MPI_Comm_size(MPI_COMM_WORLD, size);
}

static inline void leave(void) { MPI_Finalize(); }

static inline void broadcast(void *x, int bytes) { MPI_Bcast(x, bytes, MPI_BYTE, leader, MPI_COMM_WORLD); }

static inline void sum(double *x, int count) { MPI_Allreduce(MPI_IN_PLACE, x, count, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD); }

static inline void minimum(int64_t *x, int count) { MPI_Allreduce(MPI_IN_PLACE, x, count, MPI_INT64_T, MPI_MIN, MPI_COMM_WORLD); }

// gatherOnMachine fills all with the bytes of each process on this machine, and returns how many processes those are.
static inline int gatherOnMachine(void *own, void *all, int bytes) {
	MPI_Comm neighbours;
	int count;
	MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &neighbours);
	MPI_Comm_size(neighbours, &count);
	MPI_Allgather(own, bytes, MPI_BYTE, all, bytes, MPI_BYTE, neighbours);
	MPI_Comm_free(&neighbours);
	return count;
}

// envelope is an order on its way from the leader to the others.
typedef struct {
	int64_t order[2];
	MPI_Request request;
} envelope;

static inline void beginOrder(envelope *e) { MPI_Ibcast(e->order, 2, MPI_INT64_T, leader, MPI_COMM_WORLD, &e->request); }

static inline void finishOrder(envelope *e) { MPI_Wait(&e->request, MPI_STATUS_IGNORE); }

static inline int hasArrived(envelope *e) {
	int arrived;
	MPI_Test(&e->request, &arrived, MPI_STATUS_IGNORE);
	return arrived;
}

static inline void sendStop(void) { MPI_Send(NULL, 0, MPI_BYTE, leader, stopTag, MPI_COMM_WORLD); }

// receiveStop returns 0 at once if no process has sent one.
static inline int receiveStop(void) {
	int pending;
	MPI_Iprobe(MPI_ANY_SOURCE, stopTag, MPI_COMM_WORLD, &pending, MPI_STATUS_IGNORE);
	if (pending) MPI_Recv(NULL, 0, MPI_BYTE, MPI_ANY_SOURCE, stopTag, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
	return pending;
}
