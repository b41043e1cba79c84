package release

import (
	"fmt"
	"go/constant"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/txtar"
)

// declarations writes the API of packages as Go source without bodies. Unlike
// export data, that is small, can be reviewed, and suits every later toolchain.
func declarations(packages []*types.Package) *txtar.Archive {
	var archive txtar.Archive
	for _, p := range packages {
		w := apiWriter{pkg: p, imports: map[string]bool{}}
		archive.Files = append(archive.Files, txtar.File{Name: p.Path(), Data: []byte(w.source())})
	}
	return &archive
}

type apiWriter struct {
	pkg     *types.Package
	imports map[string]bool
}

func (w apiWriter) source() string {
	var body string
	var hidden []types.Object
	for _, name := range w.pkg.Scope().Names() {
		object := w.pkg.Scope().Lookup(name)
		if _, isType := object.(*types.TypeName); object.Exported() {
			body += w.declaration(object)
		} else if isType {
			hidden = append(hidden, object)
		}
	}
	// An unexported type is part of the API once a declaration names it.
	named := func(o types.Object) bool { return regexp.MustCompile(`\b` + o.Name() + `\b`).MatchString(body) }
	for i := slices.IndexFunc(hidden, named); i >= 0; i = slices.IndexFunc(hidden, named) {
		body += w.declaration(hidden[i])
		hidden = slices.Delete(hidden, i, i+1)
	}
	head := "package " + w.pkg.Name() + "\n"
	for _, path := range slices.Sorted(maps.Keys(w.imports)) {
		head += fmt.Sprintf("import %q\n", path)
	}
	return head + body
}

func (w apiWriter) qualify(p *types.Package) string {
	if p == w.pkg {
		return ""
	}
	w.imports[p.Path()] = true
	return p.Name()
}

func (w apiWriter) text(t types.Type) string { return types.TypeString(t, w.qualify) }

func (w apiWriter) declaration(object types.Object) string {
	if c, ok := object.(*types.Const); ok {
		return w.constant(c)
	}
	named, ok := object.Type().(*types.Named)
	if !ok || named.Obj() != object {
		return types.ObjectString(object, w.qualify) + "\n"
	}
	s := fmt.Sprintf("type %s %s\n", w.text(named), w.underlying(named))
	for method := range named.Methods() {
		if method.Exported() {
			signature := method.Signature()
			s += fmt.Sprintf("func (%s) %s%s\n", w.text(signature.Recv().Type()), method.Name(), strings.TrimPrefix(w.text(signature), "func"))
		}
	}
	return s
}

func (w apiWriter) constant(c *types.Const) string {
	name, value := c.Name(), c.Val().ExactString()
	if basic, ok := c.Type().(*types.Basic); !ok || basic.Info()&types.IsUntyped == 0 {
		name += " " + w.text(c.Type())
	}
	if c.Val().Kind() == constant.Float {
		value = "1.0*" + value // or a fraction would be an integer division
	}
	return fmt.Sprintf("const %s = %s\n", name, value)
}

// underlying drops a struct's private fields, but keeps whether it can be compared.
func (w apiWriter) underlying(named *types.Named) string {
	s, ok := named.Underlying().(*types.Struct)
	if !ok {
		return w.text(named.Underlying())
	}
	var fields []*types.Var
	for field := range s.Fields() {
		if field.Exported() || field.Embedded() {
			fields = append(fields, field)
		}
	}
	if types.Comparable(types.NewStruct(fields, nil)) && !types.Comparable(s) {
		fields = append(fields, types.NewField(0, w.pkg, "_", types.NewSlice(types.Typ[types.Int]), false))
	}
	return w.text(types.NewStruct(fields, nil))
}
