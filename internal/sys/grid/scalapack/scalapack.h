// ScaLAPACK ships no header. Fortran takes every argument by its address, and the lengths of strings last.
#include <mpi.h>
#include <stddef.h>

int Csys2blacs_handle(MPI_Comm);
void Cblacs_gridinit(int *context, const char *order, int rows, int columns);
void Cblacs_exit(int keepMPI);
void Cpdgemr2d(int m, int n, double *a, int ia, int ja, int *desca, double *b, int ib, int jb, int *descb, int context);

void pdpotrf_(const char *, int *, double *, int *, int *, int *, int *, size_t);
void pdgetrf_(int *, int *, double *, int *, int *, int *, int *, int *);
void pdgetrs_(const char *, int *, int *, double *, int *, int *, int *, int *, double *, int *, int *, int *, int *, size_t);
void pdtrsm_(const char *, const char *, const char *, const char *, int *, int *, double *, double *, int *, int *, int *, double *, int *, int *, int *);
void pdsyrk_(const char *, const char *, int *, int *, double *, double *, int *, int *, int *, double *, double *, int *, int *, int *);
void pdtrsv_(const char *, const char *, const char *, int *, double *, int *, int *, int *, double *, int *, int *, int *, int *);

static inline int newContext(int rows, int columns) {
	int context = Csys2blacs_handle(MPI_COMM_WORLD);
	Cblacs_gridinit(&context, "Row", rows, columns);
	return context;
}

// cholesky factors the lower triangle of the n rows and columns from first on, counted from 1. It returns 0 for success.
static inline int cholesky(int n, double *a, int first, int *desc) {
	int info;
	pdpotrf_("L", &n, a, &first, &first, desc, &info, 1);
	return info;
}

// eliminate takes the factor L of the first k rows. It replaces the n rows B below that with B·L⁻ᵀ, and the corner C beside them with B·Bᵀ − C.
static inline void eliminate(int k, int n, double *a, int *desc) {
	int one = 1, next = k + 1;
	double plus = 1, minus = -1;
	pdtrsm_("R", "L", "T", "N", &n, &k, &plus, a, &one, &one, desc, a, &next, &one, desc);
	pdsyrk_("L", "N", &n, &k, &plus, a, &next, &one, desc, &minus, a, &next, &next, desc);
}

static inline void solveLower(int transposed, int n, double *a, int *desca, double *x, int *descx) {
	int one = 1;
	pdtrsv_("L", transposed ? "T" : "N", "N", &n, a, &one, &one, desca, x, &one, &one, descx, &one);
}

static inline int factorLU(int n, double *a, int *desc, int *pivots) {
	int one = 1, info;
	pdgetrf_(&n, &n, a, &one, &one, desc, pivots, &info);
	return info;
}

static inline void solveLU(int n, double *a, int *desca, int *pivots, double *x, int *descx) {
	int one = 1, info;
	pdgetrs_("N", &n, &one, a, &one, &one, desca, pivots, x, &one, &one, descx, &info, 1);
}
