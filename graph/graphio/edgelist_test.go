package graphio

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var goodTables = []goodFile{
	{"ids of every kind", "3,900000000000\n900000000000,Zürich Hbf\n", "3 900000000000 Zürich Hbf | 3-900000000000 900000000000-Zürich Hbf", nil},
	{"header", "Source,Target,Weight\na,b,2\n", "a b | a-b:2", nil},
	{"header alone", "from,to\n", "|", nil},
	{"columns in any order", "id,distance (km),to_node_id,FromNodeId,note\n1,2.5,b,a,x\n", "a b | a-b:2.5", nil},
	{"weight beats distance", "from,to,distance,weight\na,b,2,3\n", "a b | a-b:3", nil},
	{"numbered ends", "node1,node2\n5,6\n", "5 6 | 5-6", nil},
	{"u and v", "u v w\n1 2 3\n", "1 2 | 1-2:3", nil},
	{"u and v as vertices", "u v\nv w\n", "u v w | u-v v-w", nil},
	{"numbered vertices", "n1,n2\nn3,n4\n", "n1 n2 n3 n4 | n1-n2 n3-n4", nil},
	{"unknown ends and a known weight", "person,friend,cost\nAnn,Bob,2\n", "Ann Bob | Ann-Bob:2", nil},
	{"source as a vertex", "source,target,5\ntarget,a,2\n", "source target a | source-target:5 target-a:2", nil},
	{"German", "Von;Nach;Entfernung\nA;B;1,5\nB;C;1.234,5\nC;A;2.000\n", "A B C | A-B:1.5 B-C:1234.5 C-A:2000", nil},
	{"three decimals", "a;b;1,234\n", "a b | a-b:1.234", nil},
	{"semicolons and points", "a;b;1.234\nb;c;2.5\n", "a b c | a-b:1.234 b-c:2.5", nil},
	{"blanks and a decimal comma", "a b 1,5\nb c 2,5\n", "a b c | a-b:1.5 b-c:2.5", nil},
	{"thousands by option", "a,b,\"1,234\"\n", "a b | a-b:1234", with(WithDecimalMark('.'))},
	{"sep line", "sep=:\na,x:b:2\n", "a,x b | a,x-b:2", nil},
	{"title and empty rows", "Road network;;\n;;\n\nfrom;to;km\nA;B;2\n;;\nB;C;3\n", "A B C | A-B:2 B-C:3", nil},
	{"title with a comma", "Roads, 2024\nfrom,to,km\nA,B,2\n", "A B | A-B:2", nil},
	{"title with a comma above decimal commas", "Roads, 2024\nA;B;2,5\nB;C;1,5\n", "A B C | A-B:2.5 B-C:1.5", nil},
	{"title above blanks", "My road network\nfrom to km\nA B 2\n", "A B | A-B:2", nil},
	{"empty first column", ",from,to\n,A,B\n", "A B | A-B", nil},
	{"pandas index", ",source,target,weight\n0,3.0,1.0,2.0\n1,1.0,10,1.0\n", "1 3 10 | 3-1:2 1-10", nil},
	{"pandas index twice", ",Unnamed: 0,a,b\n0,0,5,6\n", "5 6 | 5-6", nil},
	{"pandas without names", ",0,1,2\n0,5,6,2\n", "5 6 | 5-6:2", nil},
	{"index column named #", "#,from,to\n1,a,b\n", "a b | a-b", nil},
	{"NumPy", "# source,target,weight\n1.000000e+00,1.200000e+01,2.500000e+00\n", "1 12 | 1-12:2.5", nil},
	{"versions stay apart", "from,to\n1.0,1.10\n1,007\n", "1.0 1.10 1 007 | 1.0-1.10 1-007", nil},
	{"Namibia", "from,to\nNA,ZA\n", "NA ZA | NA-ZA", nil},
	{"quotes", "\"from\",\"to\",\"weight\"\n \"a, \"\"b\"\"\" , 's-Hertogenbosch ,\"2\"\n", `a, "b" 's-Hertogenbosch | a, "b"-'s-Hertogenbosch:2`, nil},
	{"tabs and spaces in names", "New York\tSan Jose\t5\n", "New York San Jose | New York-San Jose:5", nil},
	{"aligned with tabs", "1\t\t2 5\n10\t2\t6\n", "1 2 10 | 1-2:5 10-2:6", nil},
	{"Gephi", "Source,Target,Type,Id,Label,timeset,Weight\na,b,Directed,0,,,2\n", "a b | a>b:2", nil},
	{"Gephi with both types", "Source,Target,Type\na,b,Directed\nb,c,Undirected\n", "a b c | a>b b>c c>b", nil},
	{"option beats Type", "Source,Target,Type\na,b,Directed\nb,a,Directed\n", "a b | a-b", with(Undirected())},
	{"another sort of type", "from,to,type\na,b,ferry\n", "a b | a-b", nil},
	{"Directed", "a,b\nb,a\n", "a b | a>b b>a", with(Directed())},
	{"WithColumns", "Export\nx,y,t,d\na,b,2,3\n", "b a | b-a:3", with(WithColumns("Y", "x", "d"))},
	{"WithColumnNumbers", "0,a,b,2\n", "a b | a-b:2", with(WithColumnNumbers(2, 3, 4))},
	{"WithHeaderLine", "x,y\nperson,friend\nAnn,Bob\n", "Ann Bob | Ann-Bob", with(WithHeaderLine(2))},
	{"WithHeaderLine on counts", "3 2\n1 2 5\n2 3 6\n", "1 2 3 | 1-2:5 2-3:6", with(WithHeaderLine(1))},
	{"WithHeaderLine on a comment", "# to from\n1 2\n", "1 2 | 2-1", with(WithHeaderLine(1))},
	{"NoHeader", "from,to\nAnn,Bob\n", "from to Ann Bob | from-to Ann-Bob", with(NoHeader())},
	{"WithSeparator", "a,x b\n", "a,x b | a,x-b", with(WithSeparator(' '))},
	{"WithComments", "#go,#zig\n", "#go #zig | #go-#zig", with(WithComments(""))},
	{"edge commented out", "1,2\n#2,3\n", "1 2 | 1-2", nil},
	{"PatternOnly", "from,to,lanes,weight\na,b,2,-1\n", "a b | a-b", with(PatternOnly())},
	{"WithEncoding", "\xd0\xe8\xec,a\n", "Рим a | Рим-a", with(WithEncoding(charmap.Windows1251))},
}

var badTables = []badFile{
	{"unknown header over names", "person,friend\nAnn,Bob\nBob,Eve\n", ErrAmbiguous, 1, "WithHeaderLine(1)", nil},
	{"unknown header over numbers", "left,right\n1,2\n", ErrAmbiguous, 1, "NoHeader", nil},
	{"header names that are vertices", "source,target\ntarget,a\n", ErrAmbiguous, 1, "NoHeader", nil},
	{"pandas counts", "source,target,0\na,b,2\n", ErrAmbiguous, 1, "WithHeaderLine", nil},
	{"pandas numbers over names", "0,1\nAnn,Bob\n", ErrAmbiguous, 1, "WithHeaderLine", nil},
	{"counts over pairs", "4 3\n1 2\n2 3\n3 4\n", ErrAmbiguous, 1, "WithHeaderLine", nil},
	{"counts over weighted edges", "3 2\n1 2 5\n2 3 6\n", ErrAmbiguous, 1, "WithHeaderLine", nil},
	{"edge above the header", "a,b,1\nfrom,to,weight\nb,c,2\n", ErrAmbiguous, 1, "WithHeaderLine(2)", nil},
	{"bad weight in the first row", "a,b,oops\nb,c,2\n", errWeight, 1, `"oops"`, nil},
	{"missing weight in the first row", "a,b,NA\nc,d,2\n", errWeight, 1, `"NA"`, nil},
	{"two measures", "from,to,distance,time\na,b,1,2\n", ErrAmbiguous, 1, "WithColumns", nil},
	{"unknown numbers", "from,to,lanes\na,b,2\n", ErrAmbiguous, 1, `"lanes"`, nil},
	{"four bare columns", "1,2,3,4\n", ErrAmbiguous, 1, "WithColumnNumbers", nil},
	{"adjacency matrix", ",Ann,Bob,Eve\nAnn,0,1,1\n", ErrAmbiguous, 1, "WithColumns", nil},
	{"thousands or decimals", "a,b,1\nb,c,\"1,234\"\n", ErrAmbiguous, 2, "WithDecimalMark", nil},
	{"point under semicolons", "a;b;1.234\n", ErrAmbiguous, 1, `"1.234"`, nil},
	{"both marks", "a;b;1,5\nb;c;2.5\n", ErrAmbiguous, 2, `"2.5"`, nil},
	{"unquoted decimal comma", "from,to,weight\na,b,1,5\n", errInvalid, 2, "4 fields", nil},
	{"empty weight", "from,to,weight\na,b,\n", errWeight, 2, "empty", nil},
	{"empty weight without a header", "1,2,\n2,3,4\n", errWeight, 1, "empty", nil},
	{"units", "from,to,distance\na,b,12 km\n", errWeight, 2, `"12 km"`, nil},
	{"empty end", "1 2\n2 3\n4\n3 1\n", errInvalid, 3, "two vertices", nil},
	{"missing id", "from,to\n1,2\nNaN,2\n", ErrAmbiguous, 3, `"NaN"`, nil},
	{"failed formula", "from,to\n1,2\n#REF!,2\n", ErrAmbiguous, 3, "#REF!", nil},
	{"rounded id", "from,to\n1.23457E+11,2\n", ErrAmbiguous, 2, "rounded", nil},
	{"hashtag", "from,to\ngo,zig\n#go,zig\n", ErrAmbiguous, 3, "WithComments", nil},
	{"hashtag first", "#go,zig\ngo,zig\n", ErrAmbiguous, 1, "WithComments", nil},
	{"open quote", "a,b\n\"b,c\nc,d\n", errShort, 2, "quote", nil},
	{"line after a quoted line end", "a,\"b\nc\",1\nd,e,-1\n", errWeight, 3, `"-1"`, nil},
	{"unknown Type", "Source,Target,Type\na,b,Directed\nb,c,\n", ErrAmbiguous, 3, "Undirected", nil},
	{"no such column", "from,to\na,b\n", errInvalid, 1, `"km"`, with(WithColumns("from", "to", "km"))},
	{"no such line", "a,b\n", errInvalid, 5, "WithHeaderLine", with(WithHeaderLine(5))},
	{"Mac Roman", "a,b\nb,Z\x9frich\n", ErrAmbiguous, 2, "WithEncoding", nil},
	{"two encodings", "a,Zürich\na,Z\xfcrich\n", ErrAmbiguous, 2, "WithEncoding", nil},
}

func TestTables(t *testing.T)      { testGood(t, goodTables) }
func TestTableErrors(t *testing.T) { testBad(t, badTables) }

func TestEncodings(t *testing.T) {
	// The first accent comes after all that detection looks at.
	text := "from;to;km\r\n" + strings.Repeat("a;b;1\r\n", 10000) + "Zürich;L’Haÿ;1,5\r\n"
	for name, e := range map[string]encoding.Encoding{
		"UTF-8":             unicode.UTF8,
		"UTF-8 with BOM":    unicode.UTF8BOM,
		"UTF-16LE":          unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE":          unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-16LE with BOM": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE with BOM": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-32LE with BOM": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"Windows-1252":      charmap.Windows1252,
	} {
		encoded, err := e.NewEncoder().String(text)
		if err != nil {
			t.Fatal(err)
		}
		g, err := ReadGraph(strings.NewReader(encoded))
		if err != nil || !strings.HasSuffix(describe(g), " a-b Zürich-L’Haÿ:1.5") || g.NumEdges() != 10001 {
			t.Errorf("%s: got another graph or %v", name, err)
		}
	}
}
