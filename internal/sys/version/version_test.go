package version

import (
	"runtime/debug"
	"testing"
)

func TestDescribe(t *testing.T) {
	const unfilled, hash = "$Format", "0123456789abcdef0123456789abcdef01234567"
	built := func(release, revision, modified string) *debug.BuildInfo {
		return &debug.BuildInfo{
			Main:     debug.Module{Version: release},
			Settings: []debug.BuildSetting{{Key: "vcs.revision", Value: revision}, {Key: "vcs.modified", Value: modified}},
		}
	}
	for _, c := range []struct {
		name, stamped, archived string
		info                    *debug.BuildInfo
		want                    string
	}{
		{"make", "abc-dirty", unfilled, built("(devel)", hash, "true"), "commit abc-dirty"},
		{"archive inside a repository", "", hash, built("(devel)", "fff", "true"), "commit 0123456789ab"},
		{"go build", "", unfilled, built("v0.1.0", hash, "false"), "commit 0123456789ab"},
		{"go build with changes", "", unfilled, built("(devel)", hash, "true"), "commit 0123456789ab-dirty"},
		{"go install of a release", "", unfilled, built("v0.1.0", "", ""), "v0.1.0"},
		{"bare copy", "", unfilled, built("(devel)", "", ""), "commit unknown"},
	} {
		if got := describe(c.stamped, c.archived, c.info); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}
