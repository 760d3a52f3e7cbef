package cli

import (
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/urfave/cli/v2"
	"golang.org/x/term"
)

// progress returns a function that shows the share of a job that is done, with the
// time left, and one that clears the bar. Off a terminal they do nothing.
func progress(c *cli.Context, label string) (show func(done float64), clearBar func()) {
	file, ok := c.App.ErrWriter.(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) {
		return func(float64) {}, func() {}
	}
	const steps = 1000
	bar := progressbar.NewOptions(steps,
		progressbar.OptionSetWriter(file), progressbar.OptionSetDescription(label),
		progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionSetPredictTime(true),
		progressbar.OptionClearOnFinish())
	shown := 0
	show = func(done float64) {
		if step := int(done * steps); step > shown {
			shown = step
			_ = bar.Set(step) // a bar that cannot be drawn is no reason to stop
		}
	}
	return show, func() { _ = bar.Clear() }
}
