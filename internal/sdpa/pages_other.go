//go:build !linux

package sdpa

import "github.com/sdlcpsolve/sdlcpsolve/internal/sdlcp"

// preferHugePages does nothing where the system takes no such advice.
func preferHugePages([]sdlcp.Entry) {}
