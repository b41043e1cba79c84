package layout

import (
	"os"
	"os/exec"
	"slices"
	"testing"
)

func TestTopLevelFolders(t *testing.T) {
	allowed := []string{".ci", ".git", "acquisition", "alarms", "cmd", "configs", "deploy", "docs", "engine", "internal"}
	entries, err := os.ReadDir(root)
	if err != nil {
		t.Fatal(err)
	}
	for _, e := range entries {
		if e.IsDir() && !slices.Contains(allowed, e.Name()) && !untracked(e.Name()) {
			t.Errorf("%s is a new top-level folder; put it inside one of %v", e.Name(), allowed[2:])
		}
	}
}

// untracked excuses what a build, an editor or a run left in a checkout.
func untracked(folder string) bool {
	files, err := exec.Command("git", "-C", root, "ls-files", "--", folder).Output()
	return err == nil && len(files) == 0
}
