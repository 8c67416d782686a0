package simplex_test
import "math"
var inf = math.Inf(1)
