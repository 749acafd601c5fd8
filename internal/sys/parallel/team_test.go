package parallel

import (
	"context"
	"errors"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/sdlcpsolve/sdlcpsolve/internal/sys/memory"
)

func TestEveryTaskRunsOnce(t *testing.T) {
	for _, size := range []int{1, 2, 7} {
		team := NewTeam(size)
		for round := range 2000 {
			if round == 1000 {
				time.Sleep(3 * spinTime) // the workers fall asleep
			}
			runs, busy := make([]int, round%20), make([]atomic.Bool, size)
			team.Run(len(runs), func(task, worker int) {
				if busy[worker].Swap(true) {
					t.Errorf("worker %d ran two tasks at once", worker)
				}
				runs[task]++
				busy[worker].Store(false)
			})
			for task, count := range runs {
				if count != 1 {
					t.Fatalf("size %d: task %d of %d ran %d times", size, task, len(runs), count)
				}
			}
		}
		team.Close()
	}
}

func TestHaltSkipsTheRemainingTasks(t *testing.T) {
	for _, size := range []int{1, 3} {
		team := NewTeam(size)
		var ran atomic.Int64
		ctx, cancel := context.WithCancel(t.Context())
		release := team.HaltWhenDone(ctx)
		err := func() (err error) {
			defer memory.Catch(&err)
			team.Run(100, func(int, int) {
				cancel()
				ran.Add(1)
			})
			return nil
		}()
		if !errors.Is(err, context.Canceled) {
			t.Errorf("size %d: the loop ended with %v", size, err)
		}
		if got := ran.Swap(0); got > int64(size) {
			t.Errorf("size %d: %d tasks ran after a halt", size, got)
		}
		release()
		team.Run(100, func(int, int) { ran.Add(1) })
		if ran.Load() != 100 {
			t.Errorf("size %d: %d of 100 tasks ran after resuming", size, ran.Load())
		}
		team.Close()
	}
}

func TestAPanicReachesTheCaller(t *testing.T) {
	team := NewTeam(3)
	defer team.Close()
	defer func() {
		if cause, _ := recover().(string); !strings.Contains(cause, "task failed") {
			t.Errorf("recovered %q", cause)
		}
	}()
	team.Run(50, func(int, int) { panic("task failed") })
}
