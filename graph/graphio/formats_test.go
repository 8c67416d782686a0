package graphio

import (
	"strings"
	"testing"
)

const (
	mtxReal = "%%MatrixMarket matrix coordinate real general\n"
	mtxSym  = "%%MatrixMarket matrix coordinate pattern symmetric\n"
)

var goodFormats = []goodFile{
	{"arcs", "c x\np sp 3 2\na 1 2 5\n\na 2 1 0\n", "1 2 3 | 1>2:5 2>1:0", nil},
	{"arcs with no p line", "a 5 0 2\na 0 900000000000 1\n", "0 5 900000000000 | 5>0:2 0>900000000000", nil},
	{"p line counted from 0", "p sp 3 1\na 0 2 4\n", "0 1 2 | 0>2:4", nil},
	{"bare pairs", "p edge 3 2\n1 2\n3 2", "1 2 3 | 1-2 3-2", nil},
	{"PACE", "c x\np td 2 1\nc y\n1 2\n", "1 2 | 1-2", nil},
	{"vertex weights", "p edges 3 1\nn 1 0.1\nv 3 3e+20\ne 1 2\n", "1=0.1 2 3=3e+20 | 1-2", nil},
	{"listed twice and counted twice", "p edge 3 4\ne 1 2\ne 2 1\ne 3 2\ne 2 3\n", "1 2 3 | 1-2 3-2", nil},
	{"listed twice and counted once", "p col 2 1\ne 1 2\ne 2 1\n", "1 2 | 1-2", nil},
	{"some parallel edges", "p edge 3 3\ne 1 2\ne 2 1\ne 2 3 4\n", "1 2 3 | 1-2 2-1 2-3:4", nil},
	{"no vertices", "p edge 0 0\n", "|", nil},
	{"long comments", strings.Repeat("c "+strings.Repeat("x", 999)+"\n", 70) + "p edge 1 0\n", "1 |", nil},
	{"comment in another code page", "c \x81\xe4\xf0\xf0\np edge 1 0\n", "1 |", nil},
	{"Undirected merges equal opposites", "a 1 2 5\na 2 1 5\na 2 3 1\na 3 2 2\na 1 2 5\na 3 3 1\n", "1 2 3 | 1-2:5 2-3 3-2:2 1-2:5 3-3", with(Undirected())},
	{"Directed follows the lines", "p edge 2 2\ne 2 1\ne 1 2\n", "1 2 | 2>1 1>2", with(Directed())},
	{"exact large integer", "a 1 2 100000000000000000000\n", "1 2 | 1>2:1e+20", nil},

	{"METIS with empty lines", "% x\n4 1\n\n3\n% y\n2\n\n\n", "1 2 3 4 | 2-3", nil},
	{"METIS without its last empty line", "3 1\n2\n1\n", "1 2 3 | 1-2", nil},
	{"METIS of one edge", "2 1\n2\n1", "1 2 | 1-2", nil},
	{"METIS without edges", "2 0\n\n\n", "1 2 |", nil},
	{"fmt 1", "2 1 001\n2 7\n1 7\n", "1 2 | 1-2:7", nil},
	{"fmt 10", "2 1 10\n4 2\n5 1\n", "1=4 2=5 | 1-2", nil},
	{"fmt 11", "3 2 11\n4 2 7\n5 1 7 3 8\n6 2 8\n", "1=4 2=5 3=6 | 1-2:7 2-3:8", nil},
	{"fmt 100", "2 1 100\n9 2\n9 1\n", "1 2 | 1-2", nil},
	{"fmt 101", "3 1 101\n9 2 7\n9 1 7\n9\n", "1 2 3 | 1-2:7", nil},
	{"fmt 110", "3 1 110\n9 4 2\n9 5 1\n9 6\n", "1=4 2=5 3=6 | 1-2", nil},
	{"fmt 111 with ncon", "2 1 111 2\n9 4 0 2 7\n9 5 0 1 7\n", "1=4 2=5 | 1-2:7", nil},
	{"METIS by option", "3 3\n2 3\n1 3\n1 2\n", "1 2 3 | 1-2 1-3 2-3", with(WithFormat(METIS))},
	{"METIS as arcs", "2 1\n2\n1\n", "1 2 | 1>2 2>1", with(Directed())},

	{"general matrix", mtxReal + "% x\n\n3 3 3\n1 2 .5\n2 2 1e1\n3 1 0\n", "1 2 3 | 1>2:0.5 2>2:10 3>1:0", nil},
	{"symmetric matrix", mtxSym + "2 2 2\n1 1\n2 1\n", "1 2 | 1-1 2-1", nil},
	{"symmetric matrix as arcs", mtxSym + "2 2 2\n1 1\n2 1\n", "1 2 | 1>1 2>1 1>2", with(Directed())},
	{"array", "%%MatrixMarket matrix array real general\n2 2\n0\n3\n4\n0.0\n", "1 2 | 2>1:3 1>2:4", nil},
	{"symmetric array", "%MatrixMarket MATRIX Array integer symmetric\n3 3\n0\n2\n0\n0\n5\n7\n", "1 2 3 | 2-1:2 3-2:5 3-3:7", nil},
	{"skew array", "%%MatrixMarket matrix array real skew-symmetric\n3 3\n-1\n0\n2\n", "1 2 3 | 2-1 3-2", with(PatternOnly())},
	{"complex pattern", "%%MatrixMarket matrix coordinate complex hermitian\n2 2 1\n2 1 -1 2\n", "1 2 | 2-1", with(PatternOnly())},

	{"SNAP", "# Directed graph (each unordered pair of nodes is saved once): x.txt\n# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n70\t3\n3\t9\n", "3 9 70 | 70>3 3>9", nil},
	{"SNAP that counts a pair once", "# Undirected graph: x\n# Nodes: 2\tEdges: 1\n1\t2\n2\t1\n", "1 2 | 1-2 2-1", nil},
	{"SNAP with signs", "# Directed graph\n# FromNodeId\tToNodeId\tSign\n1\t2\t-1\n", "1 2 | 1>2", nil},
	{"KONECT", "% asym posweighted\n% 2 3 3\n1 2 4 1300000000\n2 3 5 1300000001\n", "1 2 3 | 1>2:4 2>3:5", nil},
	{"bipartite KONECT", "% bip unweighted\n1 1\n2 1\n", "left:1 right:1 left:2 | left:1-right:1 left:2-right:1", nil},
	{"NetworkX", "0 1 {}\n1 2 {'color': 'red', 'weight': 2.5}\n", "0 1 2 | 0-1 1-2:2.5", nil},
	{"pairs that start like METIS", "3 1\n1 2\n2 3\n", "1 2 3 | 3-1 1-2 2-3", nil},
	{"some weights left out", "1 2 5\n2 3\n3 1 2 # back\n", "1 2 3 | 1-2:5 2-3 3-1:2", nil},
	{"names that are DIMACS letters", "c a 1\na e 2\np c 3\n", "c a e p | c-a a-e:2 p-c:3", nil},
	{"edges that look like DIMACS", "a 1 2\nc 1 3\n", "a 1 c | a-1:2 c-1:3", nil},
}

var badFormats = []badFile{
	{"empty", "\n# nothing\n", errInvalid, 2, "no graph", nil},
	{"few arcs", "p sp 2 2\na 1 2 1\n", errShort, 2, "promises 2 edges", nil},
	{"many arcs", "p sp 2 1\na 1 2 1\na 2 1 1\n", errInvalid, 3, "more edges", nil},
	{"many edges", "p edge 3 1\ne 1 2\ne 2 3\n", errInvalid, 3, "promises 1", nil},
	{"cut before a weight", "p sp 2 2\na 1 2 5\na 2 1", errShort, 3, "weight", nil},
	{"id too high", "p edge 2 1\ne 1 3\n", errInvalid, 2, `"3"`, nil},
	{"ids from both 0 and 1", "p edge 2 2\ne 0 1\ne 1 2\n", errInvalid, 3, "0 to 2", nil},
	{"short p line", "p edge 2\ne 1 2\n", errInvalid, 1, "p line", nil},
	{"second p line", "p edge 2 0\np edge 2 0\n", errInvalid, 2, "once", nil},
	{"flow problem", "p max 2 1\nn 1 s\n", errInvalid, 1, "p max", nil},
	{"arcs and edges", "p edge 2 2\ne 1 2\na 1 2\n", errInvalid, 3, "mixes", nil},
	{"two weights for a vertex", "p edge 1 0\nn 1 2\nn 1 3\n", errInvalid, 3, "already", nil},
	{"negative vertex weight", "p edge 1 0\nn 1 -2\n", errWeight, 2, `"-2"`, nil},
	{"negative weight", "a 1 2 1\na 1 2 -1\n", errWeight, 2, `"-1"`, nil},
	{"NaN", "1 2 NaN\n2 3 1\n", errWeight, 1, `"NaN"`, nil},
	{"infinity", "1 2 1\n2 3 inf\n", errWeight, 2, `"inf"`, nil},
	{"rounded integer", "a 1 2 9007199254740993\n", errWeight, 1, "cannot hold", nil},
	{"overflowing sum", "a 1 2 1e308\n", errWeight, 1, "overflow", nil},

	{"METIS or a list", "3 3\n2 3\n1 3\n1 2\n", ErrAmbiguous, 1, "WithFormat", nil},
	{"METIS cut short", "7 11\n5 3 2\n1 3 4\n", errShort, 3, "promises 7", nil},
	{"METIS ring cut short", "9 9\n2 9\n1 3\n2 4\n3 5\n4 6\n", errShort, 6, "promises 9", nil},
	{"METIS one-way edge", "4 2\n2\n1\n4\n\n", errInvalid, 4, "3 lists 4", with(WithFormat(METIS))},
	{"METIS weights differ", "2 1 1\n2 5\n1 6\n", errInvalid, 2, "weight 5", nil},
	{"METIS extra line", "2 1\n2\n1\n1\n", errInvalid, 4, "more lines", nil},
	{"METIS lacks edges", "3 2\n2\n1\n\n", errShort, 4, "promises 2 edges", nil},

	{"negative entry", mtxReal + "2 2 1\n1 2 -3\n", errWeight, 3, "PatternOnly", nil},
	{"complex entry", "%%MatrixMarket matrix coordinate complex general\n1 1 0\n", errWeight, 1, "PatternOnly", nil},
	{"not square", mtxReal + "2 3 0\n", errInvalid, 2, "square", nil},
	{"few entries", mtxSym + "2 2 2\n2 1\n", errShort, 3, "promises 2", nil},
	{"many entries", mtxSym + "2 2 1\n2 1\n1 1\n", errInvalid, 4, "more entries", nil},
	{"entry without a value", mtxReal + "2 2 1\n2 1\n", errInvalid, 3, "value", nil},
	{"no banner", "2 2 0\n", errInvalid, 1, "banner", with(WithFormat(MatrixMarket))},

	{"SNAP cut short", "# Nodes: 3 Edges: 3\n1\t2\n2\t3\n", errShort, 3, "promises 3", nil},
	{"KONECT cut short", "% sym unweighted\n% 2 3 3\n1 2\n", errShort, 3, "promises 2", nil},
	{"workbook", "PK\x03\x04....", errInvalid, 1, "workbook", nil},
	{"GraphML", "<?xml version=\"1.0\"?>\n", errInvalid, 1, "xml", nil},
}

func TestFormats(t *testing.T)      { testGood(t, goodFormats) }
func TestFormatErrors(t *testing.T) { testBad(t, badFormats) }
