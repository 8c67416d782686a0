package graphio

import (
	"slices"
	"strings"
	"unicode"
)

// A role is what the name of a column says about it.
type role int

const (
	unknownRole role = iota
	fromRole
	toRole
	weightRole  // named "weight"
	measureRole // a distance, a cost or the like
	typeRole
	indexRole // written by pandas or a database
	otherRole // known not to be a weight
)

// Words in the names of columns, by role.
var (
	fromWords    = strings.Fields("source src from origin orig start begin departure parent sender von quelle origen origine départ desde")
	toWords      = strings.Fields("target tgt trg dst dest destination to end arrival child receiver recipient nach ziel destino arrivée hasta")
	weightWords  = strings.Fields("weight weights gewicht poids peso")
	measureWords = strings.Fields("w wt distance dist length len cost costs time traveltime duration minutes min mins seconds secs hours km kilometers kilometres meters metres miles value capacity price latency entfernung distanz länge kosten distancia distanza longueur coût")
	otherWords   = strings.Fields("id key label name timestamp unixts ts date year sign color colour lat lon lng latitude longitude")
	// vertexWords may go with a word for an end, as in "from_node_id".
	vertexWords = strings.Fields("id node nodeid vertex name label code city station stop airport point user")
)

// splitName returns the words of the name of a column, in lower case. It splits
// "FromNodeId" and "from_node_id" alike, and keeps digits apart from letters.
func splitName(name string) []string {
	var spaced strings.Builder
	last := ' '
	for _, c := range name {
		if unicode.IsUpper(c) && unicode.IsLower(last) || unicode.IsDigit(c) != unicode.IsDigit(last) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(c))
		last = c
	}
	return strings.FieldsFunc(spaced.String(), func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) })
}

func roleOf(name string) role {
	words := splitName(name)
	has := func(list []string) bool {
		return slices.ContainsFunc(words, func(w string) bool { return slices.Contains(list, w) })
	}
	switch strings.Join(words, " ") {
	case "", "index", "level 0":
		return indexRole
	case "type", "edge type", "direction":
		return typeRole
	}
	switch end := endOf(words); {
	case words[0] == "unnamed":
		return indexRole
	case end != unknownRole:
		return end
	case has(weightWords):
		return weightRole
	case has(otherWords), has(measureWords) && (has(fromWords) || has(toWords)):
		return otherRole
	case has(measureWords):
		return measureRole
	}
	return unknownRole
}

// endOf returns fromRole or toRole for a word such as "source" with nothing
// beside it but words for a vertex.
func endOf(words []string) role {
	rest := strings.Join(words, "")
	for trimmed := true; trimmed; {
		switch {
		case slices.Contains(fromWords, rest):
			return fromRole
		case slices.Contains(toWords, rest):
			return toRole
		}
		trimmed = false
		for _, word := range vertexWords {
			if shorter := strings.TrimPrefix(strings.TrimSuffix(rest, word), word); shorter != rest {
				rest, trimmed = shorter, true
				break
			}
		}
	}
	return unknownRole
}

// isPair reports whether two names look like those of the ends of an edge, such
// as u and v, or node1 and node2. Vertices may have such names too.
func isPair(a, b string) bool {
	x, y := splitName(a), splitName(b)
	if len(x) == 0 || len(x) != len(y) || !slices.Equal(x[:len(x)-1], y[:len(y)-1]) {
		return false
	}
	switch x[len(x)-1] + y[len(y)-1] {
	case "uv", "ij", "ab", "xy", "st", "tailhead", "headtail":
		return true
	case "12", "01":
		return len(x) > 1
	}
	return false
}

// sameStem reports whether two names differ at most in their last word, as do
// a and c, or node1 and node7.
func sameStem(a, b string) bool {
	x, y := splitName(a), splitName(b)
	if len(x) == 1 && len(y) == 1 {
		return len(x[0]) == 1 && len(y[0]) == 1 && unicode.IsLetter(rune(x[0][0])) == unicode.IsLetter(rune(y[0][0]))
	}
	return len(x) > 1 && len(x) == len(y) && slices.Equal(x[:len(x)-1], y[:len(y)-1])
}
