package e2e

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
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

// chromium is the one process that serves all the tests which run side by side.
var chromium struct {
	sync.Mutex
	users int
	ctx   context.Context //nolint:containedctx // it is chromedp's handle of the process
	stop  func()
}

func useChromium(t *testing.T) context.Context {
	t.Helper()
	options := slices.Concat(chromedp.DefaultExecAllocatorOptions[:], []chromedp.ExecAllocatorOption{
		chromedp.ExecPath(peertest.Require(t, "chromium")), chromedp.NoSandbox, // containers allow no sandbox
		chromedp.Flag("accept-lang", "en"), chromedp.WSURLReadTimeout(peertest.Patience),
		chromedp.Flag("force-prefers-reduced-motion", true), // flashing signs would keep a core busy
		// The last three would start more processes for each window's own address bar and buttons.
		chromedp.Flag("disable-features", "Translate,BlinkGenPropertyTrees,WebUIOmniboxPopup,WebUIOmniboxAimPopup,InitialWebUI"),
	})
	chromium.Lock()
	defer chromium.Unlock()
	if chromium.users == 0 {
		ctx, stop := chromedp.NewExecAllocator(context.Background(), options...)
		ctx, _ = chromedp.NewContext(ctx) // it ends with the allocator
		if err := chromedp.Do(ctx); err != nil {
			stop()
			t.Fatal(err)
		}
		chromium.ctx, chromium.stop = ctx, stop
	}
	chromium.users++
	t.Cleanup(func() {
		chromium.Lock()
		defer chromium.Unlock()
		if chromium.users--; chromium.users == 0 {
			chromium.stop()
		}
	})
	return chromium.ctx
}

// openBrowser opens a window with cookies and storage of its own.
func openBrowser(t *testing.T, url string, expected func(chromedp.ConsoleMessage) bool) browser {
	t.Helper()
	ctx, closeTab := chromedp.NewContext(useChromium(t), chromedp.WithNewBrowserContext())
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
		<-read
	})
	b := browser{t, ctx}
	b.do("size the window", chromedp.EmulateViewport(1280, 900))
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

// order waits until the elements that match have these data-keys, in this order.
func (b browser) order(selector string, keys ...string) {
	b.t.Helper()
	b.await(fmt.Sprintf("[...document.querySelectorAll(%q)].map(e => e.dataset.key).join() == %q", selector, strings.Join(keys, ",")))
}

// lack waits until no element matches.
func (b browser) lack(selector string) {
	b.t.Helper()
	b.await(fmt.Sprintf("!document.querySelector(%q)", selector))
}

// fill sets a field as its picker would.
func (b browser) fill(selector, value string) {
	b.t.Helper()
	b.await(fmt.Sprintf(`(e => (e.value = %q, e.dispatchEvent(new Event("change", {bubbles: true})), e.value == %[1]q))(document.querySelector(%q))`, value, selector))
}

func (b browser) visit(hash string) {
	b.t.Helper()
	b.await(fmt.Sprintf("(location.hash = %q, document.querySelector('main').dataset.key == %q)", hash, strings.Split(hash, "?")[0]))
}

func (b browser) resize(width, height int64) {
	b.t.Helper()
	b.do("resize", chromedp.EmulateViewport(width, height, chromedp.EmulateTouch))
}

// inSight waits until an element lies wholly on the screen.
func (b browser) inSight(selector string) {
	b.t.Helper()
	b.await(fmt.Sprintf(`(r => r.width > 0 && r.left >= 0 && r.top >= 0 && r.right <= innerWidth && r.bottom <= innerHeight)
		(document.querySelector(%q).getBoundingClientRect())`, selector))
}

// spot is a place on the screen.
type spot struct{ X, Y float64 }

// aim waits for an enabled element, brings it into view, and returns its middle.
func (b browser) aim(selector string) spot {
	b.t.Helper()
	b.see(selector+":not(:disabled)", "")
	return evaluate[spot](b, fmt.Sprintf(`(e => (e.scrollIntoView({block: "nearest"}), e.getBoundingClientRect()))(document.querySelector(%q))`, selector),
		`r => ({X: r.x + r.width / 2, Y: r.y + r.height / 2})`)
}

// evaluate returns what a function makes of an expression's value.
func evaluate[T any](b browser, expression, function string) T {
	b.t.Helper()
	v, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](fmt.Sprintf("Promise.resolve(%s).then(%s)", expression, function), chromedp.EvalAwaitPromise))
	if err != nil {
		b.t.Fatalf("%s: %v", expression, err)
	}
	return v
}
