// Segment splits a picture into regions around a few seed pixels, along its
// strongest edges, and proves how good the split is.
//
// Usage:
//
//	segment [flags] [picture.png seed seed...]
//
// Each seed is one region: a pixel "x,y" counted from the top left, or several
// joined by "+", such as 10,10+40,12. With no picture, one is generated.
package main

import (
	"context"
	"errors"
	"fmt"
	"image"
	"image/png"
	"io"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/graphcert/graphcert/examples/internal/cli"
	"github.com/graphcert/graphcert/stability"
	"github.com/graphcert/graphcert/stability/multiwaycut"
)

func main() { cli.Main("segment", run) }

func run(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	flags := cli.Flags("segment [flags] [picture.png x,y x,y[+x,y]...]", stderr)
	var (
		out   = flags.String("o", "segments.png", "write the result to this `file`")
		size  = flags.Int("size", 256, "the side of a generated picture, in `pixels`")
		limit = flags.Duration("time", 50*time.Second, "stop after this `long`, with the best so far")
	)
	file, words, err := cli.Parse(flags, args)
	if err != nil {
		return err
	}
	if cli.SameFile(*out, file) {
		return errors.New("-o would overwrite the picture")
	}
	var picture image.Image
	var seeds [][]image.Point
	if file != "" {
		picture, err = readPicture(file)
	} else if *size < 16 || *size > 2048 {
		err = errors.New("-size must be from 16 to 2048")
	} else {
		picture, seeds = generate(*size)
	}
	if err == nil && (file != "" || len(words) > 0) {
		seeds, err = parseSeeds(words, picture.Bounds())
	}
	if err != nil {
		return err
	}

	g, terminals, err := pixelGraph(picture, seeds)
	if err != nil {
		return err
	}
	fmt.Fprintf(stdout, "%d by %d pixels, %d regions, %d edges\n", picture.Bounds().Dx(), picture.Bounds().Dy(), len(seeds), g.NumEdges())
	start := time.Now()
	r, err := multiwaycut.Edge(ctx, g, terminals, stability.WithTimeLimit(*limit))
	if r == nil { // an interrupt leaves a result
		return err
	}
	solved := time.Since(start)
	if err := r.Verify(g, terminals); err != nil {
		return err
	}
	fmt.Fprintf(stdout, "%v\ngap %.2g%%; solved in %v and verified\n", r, 100*r.Gap(), solved.Round(time.Millisecond))

	f, err := os.Create(*out)
	if err != nil {
		return err
	}
	if err := errors.Join(png.Encode(f, paint(picture, seeds, r.Part)), f.Close()); err != nil {
		return err
	}
	fmt.Fprintln(stdout, "wrote", *out)
	return nil
}

const maxPixels = 2048 * 2048

func readPicture(path string) (image.Image, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	config, err := png.DecodeConfig(f)
	if err == nil && int64(config.Width)*int64(config.Height) > maxPixels {
		err = fmt.Errorf("it has %d by %d pixels, and the limit is %d in all", config.Width, config.Height, maxPixels)
	}
	if err == nil {
		_, err = f.Seek(0, io.SeekStart)
	}
	var picture image.Image
	if err == nil {
		picture, err = png.Decode(f)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return picture, nil
}

func parseSeeds(words []string, bounds image.Rectangle) ([][]image.Point, error) {
	if len(words) < 2 {
		return nil, errors.New("give a seed pixel x,y for each of at least two regions")
	}
	seeds, seen := make([][]image.Point, len(words)), map[image.Point]bool{}
	for i, word := range words {
		for _, pixel := range strings.Split(word, "+") {
			left, right, _ := strings.Cut(pixel, ",")
			x, errX := strconv.Atoi(strings.TrimSpace(left))
			y, errY := strconv.Atoi(strings.TrimSpace(right))
			switch p := image.Pt(x, y); {
			case errX != nil || errY != nil:
				return nil, fmt.Errorf("the seed %q is not of the form x,y", pixel)
			case !p.In(bounds):
				return nil, fmt.Errorf("the seed %s is outside the picture of %d by %d pixels", pixel, bounds.Dx(), bounds.Dy())
			case seen[p]:
				return nil, fmt.Errorf("the seed %s is given twice", pixel)
			default:
				seeds[i], seen[p] = append(seeds[i], p), true
			}
		}
	}
	return seeds, nil
}
