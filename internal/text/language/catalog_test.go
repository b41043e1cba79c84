package language

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"rigfloor/engine/phrase"
)

// declared finds the English of every code in the product's source.
func declared(t *testing.T) map[string]string {
	english, set := map[string]string{}, token.NewFileSet()
	take := func(call *ast.CallExpr) {
		code, text := literal(call.Args[0]), literal(call.Args[1])
		if code == "" || text == "" {
			t.Errorf("%s: a code and its English must each be one literal, or they cannot be checked", set.Position(call.Pos()))
		} else if other, seen := english[code]; seen && other != text {
			t.Errorf("%s is both %q and %q", code, other, text)
		} else if len(call.Args)-2 > len(phrase.Blanks(text)) {
			t.Errorf("%s: more values than blanks", set.Position(call.Pos()))
		}
		english[code] = text
	}
	for _, tree := range []string{"cmd", "engine", "internal"} {
		err := filepath.WalkDir("../../../"+tree, func(path string, _ fs.DirEntry, err error) error {
			if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
				return err
			}
			file, err := parser.ParseFile(set, path, nil, parser.SkipObjectResolution)
			if err != nil {
				return err
			}
			for node := range ast.Preorder(file) {
				if call, ok := node.(*ast.CallExpr); ok && isSay(call.Fun, file.Name.Name) {
					take(call)
				}
			}
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	return english
}

func isSay(fun ast.Expr, pkg string) bool {
	if qualified, ok := fun.(*ast.SelectorExpr); ok {
		from, ok := qualified.X.(*ast.Ident)
		return ok && from.Name == "phrase" && qualified.Sel.Name == "Say"
	}
	name, ok := fun.(*ast.Ident)
	return ok && pkg == "phrase" && name.Name == "Say"
}

func literal(e ast.Expr) (text string) {
	if l, ok := e.(*ast.BasicLit); ok {
		text, _ = strconv.Unquote(l.Value)
	}
	return text
}

func TestEveryPhraseHasItsSpanish(t *testing.T) {
	english, seen := declared(t), map[string]bool{}
	for code, text := range lines {
		source, used := english[code]
		want, got := phrase.Blanks(source), phrase.Blanks(text)
		if !slices.Contains(got, "detail") {
			want = slices.DeleteFunc(want, func(name string) bool { return name == "detail" })
		}
		slices.Sort(want)
		slices.Sort(got)
		switch {
		case seen[code]:
			t.Errorf("%s has two lines", code)
		case !used && !strings.HasPrefix(code, "term.") && !strings.HasPrefix(code, "alarm."):
			t.Errorf("nothing says %s", code)
		case !slices.Equal(got, want):
			t.Errorf("%s has the blanks %v in Spanish, and %v in English", code, got, want)
		case text == source && len(strings.Fields(text)) > 2+len(want):
			t.Errorf("%s is still English", code)
		}
		seen[code] = true
	}
	for code, text := range english {
		if !seen[code] {
			t.Errorf("no Spanish for %s: %s", code, text)
		}
	}
}
