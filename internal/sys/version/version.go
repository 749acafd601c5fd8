// Package version tells which source a binary was built from.
package version

import (
	"runtime/debug"
	"strings"
)

// stamped is the commit, when the Makefile has set it.
var stamped string

// archived is the commit in a source archive: git archive fills it in.
const archived = "$Format:%H$"

// shortHash is the length that Go's pseudo-versions give a commit.
const shortHash = 12

// Source names the commit or the release, or says that neither is known.
func Source() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		info = new(debug.BuildInfo)
	}
	return describe(stamped, archived, info)
}

// describe trusts an archive's mark over Go's record, which may be of a repository around the archive.
func describe(stamped, archived string, info *debug.BuildInfo) string {
	settings := map[string]string{}
	for _, s := range info.Settings {
		settings[s.Key] = s.Value
	}
	switch revision, release := settings["vcs.revision"], info.Main.Version; {
	case stamped != "":
		return "commit " + stamped
	case !strings.HasPrefix(archived, "$"):
		return commit(archived)
	case settings["vcs.modified"] == "true":
		return commit(revision) + "-dirty"
	case revision != "":
		return commit(revision)
	case release != "" && release != "(devel)":
		return release
	default:
		return "commit unknown"
	}
}

func commit(hash string) string { return "commit " + hash[:min(len(hash), shortHash)] }
