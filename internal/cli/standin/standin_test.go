package standin

import "testing"

func TestOnlySDPAFilesAreTaken(t *testing.T) {
	inScratch(t)
	write(t, "complex.dat-c", "1\n1\n2\n1\n0 1 1 2 0.5-0.25j\n1 1 1 1 1\n1 1 2 2 1\n")
	for path, words := range map[string]string{
		"examples/distance.cbf": "this is a conic model", "complex.dat-c": "this is a conic model", "examples/lcp.sdlcp": "this is an SDLCP file",
	} {
		find(t, program(CSDP).exits(t, csdpBadProblem, path), path+": "+words)
	}
}
