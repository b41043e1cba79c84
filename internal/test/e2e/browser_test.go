package e2e

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"github.com/chromedp/chromedp"

	"rigfloor/internal/test/peertest"
)

// browser is a tab of Chromium. Any error in its console fails the test,
// unless the test expects it.
type browser struct {
	t   *testing.T
	ctx context.Context //nolint:containedctx // it is chromedp's handle of the tab
}

func openBrowser(t *testing.T, url string, expected func(chromedp.ConsoleMessage) bool) browser {
	t.Helper()
	options := slices.Concat(chromedp.DefaultExecAllocatorOptions[:], []chromedp.ExecAllocatorOption{
		chromedp.ExecPath(peertest.Require(t, "chromium")), chromedp.NoSandbox, // containers allow no sandbox
		chromedp.WindowSize(1280, 900), chromedp.Flag("accept-lang", "en"), chromedp.WSURLReadTimeout(peertest.Patience),
	})
	ctx, stopBrowser := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	messages, read := chromedp.Console(ctx), make(chan struct{})
	go func() {
		defer close(read)
		for m, err := range messages {
			if err != nil {
				return
			}
			if (m.IsException() || m.Type == "error") && !expected(m) {
				t.Errorf("the browser's console says: %s (%s)", m.Text, m.URL)
			}
		}
	}()
	t.Cleanup(func() {
		closeTab()
		stopBrowser()
		<-read
	})
	b := browser{t, ctx}
	b.do("open "+url, chromedp.Navigate(url))
	return b
}

func (b browser) do(what string, step chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	ctx, cancel := context.WithTimeout(b.ctx, peertest.Patience)
	defer cancel()
	if err := chromedp.Do(ctx, step); err != nil {
		b.t.Fatalf("%s: %v", what, err)
	}
}

func (b browser) click(selector string) {
	b.t.Helper()
	b.see(selector+":not(:disabled)", "")
	b.do("click "+selector, chromedp.Click(chromedp.CSS(selector)))
}

func (b browser) write(selector, text string) {
	b.t.Helper()
	b.do("type in "+selector, chromedp.SendKeys(chromedp.CSS(selector), text))
}

// see waits for an element whose text matches a pattern.
func (b browser) see(selector, pattern string) {
	b.t.Helper()
	b.await(fmt.Sprintf("[...document.querySelectorAll(%q)].some(e => RegExp(%q).test(e.textContent))", selector, pattern))
}

func (b browser) await(expression string) {
	b.t.Helper()
	peertest.Eventually(b.t, expression, func() bool {
		ok, err := chromedp.Run(b.ctx, chromedp.Evaluate[bool](expression, chromedp.EvalAwaitPromise))
		return err == nil && ok // it fails while a page loads
	})
}
