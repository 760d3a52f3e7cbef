package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/urfave/cli/v2"

	"github.com/vegasim/vegasim/internal/input/paths"
	"github.com/vegasim/vegasim/internal/input/spec"
	"github.com/vegasim/vegasim/internal/output/outdir"
	"github.com/vegasim/vegasim/internal/simulation"
	"github.com/vegasim/vegasim/sim"
	"github.com/vegasim/vegasim/traces"
)

func traceFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringSliceFlag{Name: "trace", KeepSpace: true, TakesFile: true, Usage: "write ns-2's packet trace to `FILE`; .gz compresses, - is standard output"},
		&cli.StringSliceFlag{Name: "pcap", KeepSpace: true, Usage: "capture a link's packets for Wireshark, as `LINK=FILE`"},
		&cli.StringSliceFlag{Name: "trace-link", KeepSpace: true, Usage: "limit --trace to `LINK`, both ways"},
		&cli.StringSliceFlag{Name: "trace-flow", KeepSpace: true, Usage: "limit --trace and --pcap to a `FLOW` or group"},
		&cli.StringFlag{Name: "trace-from", Usage: "start --trace and --pcap at `TIME`, such as 40s"},
		&cli.StringFlag{Name: "trace-to", Usage: "end them at `TIME`"},
	}
}

// A traceFile is where one trace goes.
type traceFile struct {
	flag, path string
	trace      traces.Trace
	stdout     bool

	out    io.Writer
	behind *outdir.Behind // writes to zip or file while the run goes on; nil for standard output
	zip    *gzip.Writer
	file   *outdir.Output // nil for standard output
}

type traceFiles []*traceFile

// planTraces reads and checks the flags, and creates nothing yet.
func planTraces(c *cli.Context, s *spec.Scenario) (files traceFiles, err error) {
	span, err := timeRange(c, "trace-from", "trace-to")
	if err != nil {
		return nil, err
	}
	filter := traces.Trace{Links: c.StringSlice("trace-link"), Flows: c.StringSlice("trace-flow"), From: sim.Time(span.From), To: sim.Time(span.To)}
	for _, path := range c.StringSlice("trace") {
		files = append(files, &traceFile{flag: "--trace " + path, path: path, trace: filter})
	}
	if len(files) == 0 && c.IsSet("trace-link") {
		return nil, badInputf("--trace-link limits a trace: add --trace FILE")
	}
	for _, arg := range c.StringSlice("pcap") {
		f := &traceFile{flag: "--pcap " + arg, trace: filter}
		if f.trace.Pcap, f.path = splitCapture(s, arg); f.trace.Pcap == "" || f.path == "" {
			return nil, badInputf("%s: write LINK=FILE, as in --pcap bottleneck=out.pcap", f.flag)
		}
		files = append(files, f)
	}
	for _, name := range []string{"trace-flow", "trace-from", "trace-to"} {
		if len(files) == 0 && c.IsSet(name) {
			return nil, badInputf("--%s limits a trace: add --trace FILE or --pcap LINK=FILE", name)
		}
	}
	for i, f := range files {
		f.stdout = f.path == "-" || isOpenAs(f.path, c.App.Writer)
		if err := errors.Join(simulation.CheckTrace(s, f.trace), f.conflict(c, s, files[:i])); err != nil {
			return nil, badInputf("%s: %w", f.flag, err)
		}
	}
	return files, nil
}

// splitCapture cuts LINK=FILE, either of which may hold a = of its own.
func splitCapture(s *spec.Scenario, arg string) (link, path string) {
	for i, r := range arg {
		if r == '=' && i > 0 && simulation.CheckTrace(s, traces.Trace{Pcap: arg[:i]}) == nil {
			return arg[:i], arg[i+1:]
		}
	}
	link, path, _ = strings.Cut(arg, "=")
	return link, path
}

// conflict reports what else needs the place that a trace would be written to.
func (f *traceFile) conflict(c *cli.Context, s *spec.Scenario, earlier traceFiles) error {
	switch {
	case f.path == "":
		return errors.New("give the name of a file, or -")
	case f.stdout && c.Bool("json"):
		return errors.New("--json needs standard output too: trace to a file, or store the summary with --out DIR")
	case !f.stdout && isScenario(c, f.path):
		return errOwnScenario
	case !f.stdout && isInput(c, s, f.path):
		return errOwnInput
	case !f.stdout && isOpenAs(f.path, c.App.ErrWriter):
		return errors.New("standard error goes there: choose another file")
	}
	for _, e := range earlier {
		if f.stdout && e.stdout || f.path != os.DevNull && (paths.Resolve(f.path) == paths.Resolve(e.path) || sameFile(f.path, e.path)) {
			return fmt.Errorf("%s writes there too: give each its own file", e.flag)
		}
	}
	return nil
}

func sameFile(a, b string) bool {
	first, err := os.Stat(a)
	second, err2 := os.Stat(b)
	return err == nil && err2 == nil && os.SameFile(first, second)
}

// isOpenAs reports whether path is the file or pipe behind a standard stream.
func isOpenAs(path string, stream any) bool {
	file, ok := stream.(*os.File)
	if !ok {
		return false
	}
	open, err := file.Stat()
	named, err2 := os.Stat(path)
	return err == nil && err2 == nil && os.SameFile(open, named) && named.Mode()&fs.ModeDevice == 0
}

// open creates the files, and returns the traces to write. folder may be nil.
func (files traceFiles) open(stdout io.Writer, folder *outdir.Folder) (all []traces.Trace, err error) {
	for _, f := range files {
		if f.out = stdout; !f.stdout {
			file, err := outdir.CreateOutput(f.path, folder)
			if err != nil {
				return nil, badInputf("%s: %w", f.flag, err)
			}
			f.file, f.out = file, file
		}
		if strings.HasSuffix(f.path, ".gz") {
			if f.zip, err = gzip.NewWriterLevel(f.out, gzip.BestSpeed); err != nil {
				return nil, err
			}
			f.out = f.zip
		}
		if f.file != nil {
			f.behind = outdir.WriteBehind(f.out)
			f.out = f.behind
		}
		f.trace.Out = f
		all = append(all, f.trace)
	}
	return all, nil
}

func (f *traceFile) Write(data []byte) (int, error) {
	n, err := f.out.Write(data)
	return n, f.explain(err)
}

// explain names the flag in place of the temporary file.
func (f *traceFile) explain(err error) error {
	if err == nil {
		return nil
	}
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		err = failure.Err
	}
	return fmt.Errorf("cannot write %s: %w", f.flag, err)
}

// each takes a step for every file, up to the first that fails.
func (files traceFiles) each(step func(*traceFile) error) error {
	for _, f := range files {
		if err := step(f); err != nil {
			return f.explain(err)
		}
	}
	return nil
}

func (f *traceFile) close() (err error) {
	if f.behind != nil {
		err = f.behind.Close()
	}
	if f.zip != nil && err == nil {
		err = f.zip.Close()
	}
	if f.file != nil && err == nil {
		err = f.file.Close()
	}
	return err
}

func (f *traceFile) commit() error {
	if f.file == nil {
		return nil
	}
	return f.file.Commit()
}

func (files traceFiles) discard() {
	for _, f := range files {
		if f.file != nil {
			f.file.Discard()
		}
		if f.behind != nil {
			_ = f.behind.Close() // after the file, whose closing ends a write that waits for a pipe's reader
		}
	}
}
