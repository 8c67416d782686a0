package names

import (
	"slices"
	"strings"
	"testing"
)

func TestLookUpIsExact(t *testing.T) {
	probes := []string{"", "0", "1", "2", "3", "4", "01", "00", "+1", "-0", "-1", "1.0", " 1", "1_0", "99999999999999999999", "Zürich"}
	for _, list := range [][]string{nil, {"0", "1", "2"}, {"1", "2", "3"}, {"2", "3"}, {"1", "0"}, {"0", "01"}, {"Zürich", ""}} {
		table, err := New(list)
		if err != nil {
			t.Fatal(err)
		}
		for v, name := range list {
			if got := table.Name(v); got != name {
				t.Errorf("%q: Name(%d) = %q", list, v, got)
			}
		}
		for _, name := range probes {
			want := slices.Index(list, name)
			if v, ok := table.Vertex(name); ok != (want >= 0) || ok && v != want {
				t.Errorf("%q: Vertex(%q) = %d, %v", list, name, v, ok)
			}
		}
	}
}

func TestConsecutiveNamesAreNotStored(t *testing.T) {
	for _, list := range [][]string{{"0", "1"}, {"1", "2"}} {
		if table, _ := New(list); table.list != nil || table.index != nil {
			t.Errorf("%q is stored", list)
		}
	}
}

func TestRepeatedName(t *testing.T) {
	if _, err := New([]string{"a", "b", "a"}); err == nil || !strings.Contains(err.Error(), `0 and 2 are both named "a"`) {
		t.Errorf("got %v", err)
	}
}

func TestNameOutOfRangePanics(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("no panic")
		}
	}()
	table := Numbered(2, 1)
	t.Log(table.Name(2))
}
