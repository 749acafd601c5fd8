package standin

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
)

const sdpaParameterFile = "param.sdpa"

const sdpaUsage = `Usage: %[1]s DATA OUTPUT [INITIAL] [OPTION...]
       %[1]s -ds|-dd DATA -o OUTPUT [-is|-id INITIAL] [-p PARAMETERS] [OPTION...]
       %[1]s --version
Options: -pt 0|1|2, -dimacs, -numThreads N, -k K
`

type sdpaArguments struct {
	data, out, start, parameters string
	// preset is the value of -pt, if it was given.
	preset  string
	dimacs  bool
	threads int
}

// stablePreset is the only one to change a limit.
const stablePreset = "2"

func parseSDPAArguments(args []string) (sdpaArguments, error) {
	var a sdpaArguments
	var files []string
	threads := "0"
	for i := 0; i < len(args); i++ {
		var target *string
		switch args[i] {
		case "-ds", "-dd":
			target = &a.data
		case "-is", "-id":
			target = &a.start
		case "-o":
			target = &a.out
		case "-p":
			target = &a.parameters
		case "-pt":
			target = &a.preset
		case "-numThreads":
			target = &threads
		case "-k":
			// It weighs the ways to assemble SDPA's Schur matrix.
			target = new(string)
		case "-dimacs":
			a.dimacs = true
			continue
		default:
			if strings.HasPrefix(args[i], "-") {
				return a, fmt.Errorf("there is no option %s", args[i])
			}
			files = append(files, args[i])
			continue
		}
		*target = argument(args, i+1)
		if *target == "" {
			return a, fmt.Errorf("%s needs a value", args[i])
		}
		i++
	}
	var err error
	a.threads, err = strconv.Atoi(threads)
	if err != nil || a.threads < 0 {
		return a, fmt.Errorf("-numThreads %s is not a count", threads)
	}
	return a, a.place(files)
}

// place takes the files that were named without options. Only that form looks for param.sdpa.
func (a *sdpaArguments) place(files []string) error {
	if len(files) > mostFiles || len(files) > 0 && a.data != "" {
		return errors.New("too many files")
	}
	if len(files) > 0 {
		a.data, a.out, a.start = files[0], cmp.Or(argument(files, 1), a.out), cmp.Or(argument(files, 2), a.start)
		_, err := os.Stat(sdpaParameterFile)
		if err == nil && a.preset == "" {
			a.parameters = cmp.Or(a.parameters, sdpaParameterFile)
		}
	}
	if a.data == "" || a.out == "" {
		return errors.New("a data file and an output file are needed")
	}
	return nil
}
