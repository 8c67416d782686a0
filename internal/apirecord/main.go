// Apirecord compares the exported API with its record, one line for each thing that a
// program may rely on. Run it from the module's root:
//
//	go run ./internal/apirecord [-add] .ci/api.txt
//
// A recorded line that is gone is an incompatible change, and always fails. A new line
// fails until -add records it. It needs the C libraries of the optional back ends.
package main

import (
	"errors"
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
)

const module = "github.com/graphcert/graphcert"

func main() {
	add := flag.Bool("add", false, "record what is new")
	flag.Parse()
	current, err := load()
	if err == nil {
		err = compare(flag.Arg(0), current, *add)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "apirecord:", err)
		os.Exit(1)
	}
}

// load returns the lines of every public package.
func load() (lines []string, err error) {
	list := exec.Command("go", "list", "-export", "-deps", "-tags=lpsolve,clp", "-f", "{{.ImportPath}}\t{{.Name}}\t{{.Export}}", "./...")
	list.Stderr = os.Stderr
	out, err := list.Output()
	if err != nil {
		return nil, err
	}
	exports := map[string]string{}
	var public []string
	for _, line := range strings.Split(strings.TrimRight(string(out), "\n"), "\n") {
		fields := strings.Split(line, "\t")
		path := fields[0]
		if exports[path] = fields[2]; strings.HasPrefix(path, module+"/") && fields[1] != "main" && !strings.Contains(path, "/internal/") {
			public = append(public, path)
		}
	}
	packages := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })
	for _, path := range public {
		p, err := packages.Import(path)
		if err != nil {
			return nil, err
		}
		lines = append(lines, describe(p)...)
	}
	return lines, nil
}

func compare(path string, current []string, add bool) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	recorded := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	without := func(lines, others []string) string {
		return strings.Join(slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return slices.Contains(others, line) }), "\n")
	}
	switch gone, added := without(recorded, current), without(current, recorded); {
	case gone != "":
		return errors.New("programs may rely on these, which have changed or gone:\n" + gone)
	case added != "" && !add:
		return errors.New("these are new; if they are to be kept for good, record them with -add:\n" + added)
	case added != "":
		return os.WriteFile(path, []byte(strings.Join(slices.Sorted(slices.Values(current)), "\n")+"\n"), 0o666)
	}
	return nil
}

// describe returns the lines of a package. Names of parameters are left out, and an
// interface is one line, since a new method breaks its implementations.
func describe(p *types.Package) (lines []string) {
	short := func(other *types.Package) string {
		if other == p {
			return ""
		}
		return strings.TrimPrefix(other.Path(), module+"/")
	}
	var show func(t types.Type) string
	show = func(t types.Type) string {
		switch t := t.(type) {
		case *types.Signature:
			unnamed := func(tuple *types.Tuple) *types.Tuple {
				vars := make([]*types.Var, tuple.Len())
				for i := range vars {
					vars[i] = types.NewParam(token.NoPos, nil, "", tuple.At(i).Type())
				}
				return types.NewTuple(vars...)
			}
			return types.TypeString(types.NewSignatureType(nil, nil, nil, unnamed(t.Params()), unnamed(t.Results()), t.Variadic()), short)
		case *types.Interface:
			var methods []string
			for i := range t.NumMethods() {
				methods = append(methods, t.Method(i).Name()+strings.TrimPrefix(show(t.Method(i).Type()), "func"))
			}
			return "interface{" + strings.Join(methods, "; ") + "}"
		case *types.Struct:
			return "struct"
		}
		return types.TypeString(t, short)
	}
	emit := func(words ...string) {
		lines = append(lines, strings.TrimPrefix(p.Path(), module+"/")+": "+strings.Join(words, " "))
	}
	for _, name := range p.Scope().Names() {
		if !token.IsExported(name) {
			continue
		}
		switch o := p.Scope().Lookup(name).(type) {
		case *types.Const:
			emit("const", name, show(o.Type()), "=", o.Val().ExactString())
		case *types.Var:
			emit("var", name, show(o.Type()))
		case *types.Func:
			emit(name, show(o.Type()))
		case *types.TypeName:
			under := o.Type().Underlying()
			if _, isFunc := under.(*types.Signature); isFunc && name == "Option" {
				emit("type", name, "func") // of a type that users cannot name
			} else {
				emit("type", name, show(under))
			}
			if s, ok := under.(*types.Struct); ok {
				if types.Comparable(s) {
					emit("type", name, "comparable")
				}
				for i := range s.NumFields() {
					if f := s.Field(i); f.Exported() {
						emit(name+"."+f.Name(), map[bool]string{true: "embeds", false: "field"}[f.Embedded()], show(f.Type()))
					}
				}
			}
			onValue, all := types.NewMethodSet(o.Type()), types.NewMethodSet(types.NewPointer(o.Type()))
			for i := range all.Len() {
				if m := all.At(i).Obj(); m.Exported() {
					emit("(*"+name+")."+m.Name(), show(m.Type()))
					if onValue.Lookup(p, m.Name()) != nil {
						emit(name+"."+m.Name(), show(m.Type()))
					}
				}
			}
		}
	}
	return lines
}
