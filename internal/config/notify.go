package config

import (
	"crypto/tls"
	"errors"
	"net/mail"
	"net/url"
	"path"
	"slices"
	"strconv"
	"strings"
	"time"

	"rigfloor/alarms/notify"
)

const maxReceivers = 50

// Receiver is someone to tell of alarms, by Webhook or else by Email.
type Receiver struct {
	Name  string
	Route notify.Route
	TLS   *tls.Config

	Webhook, Token Secret
	Format         notify.Format
	Template       string

	Email    notify.Email // without its password and TLS
	Password Secret
}

// Sender returns the means to reach the receiver.
func (r Receiver) Sender() (notify.Sender, error) {
	if r.Webhook != "" {
		return notify.NewWebhook(notify.Webhook{URL: r.Webhook.Reveal(), Token: r.Token.Reveal(), Format: r.Format, Template: r.Template, TLS: r.TLS})
	}
	r.Email.Password, r.Email.TLS = r.Password.Reveal(), r.TLS
	return notify.NewEmail(r.Email)
}

// Server names where the receiver is, without any secret.
func (r Receiver) Server() string {
	if u, err := url.Parse(r.Webhook.Reveal()); err == nil && u.Host != "" {
		return u.Scheme + "://" + u.Host
	}
	return "smtp://" + r.Email.Host + ":" + strconv.Itoa(r.Email.Port)
}

// unquoted keeps a kind's text out of its errors, as a private section needs.
func unquoted[T any](k Kind[T]) Kind[T] {
	parse := k.Parse
	k.Parse = func(s string) (T, error) {
		x, err := parse(s)
		if err != nil {
			err = errors.New("give " + k.Form)
		}
		return x, err
	}
	return k
}

var (
	// These are the names of the daemon's other services.
	receiverName = unquoted(Kind[string]{
		Form:  "a name of letters, digits, - and _, other than mqtt, sparkplug, influxdb, wits, http and broker",
		Parse: NameKind("mqtt", "sparkplug", "influxdb", "wits", "http", "broker").Parse,
	})
	webhookFormat = unquoted(OneOf(map[string]notify.Format{"json": notify.JSON, "slack": notify.Slack, "teams": notify.Teams, "ntfy": notify.Ntfy}, nil))
	mailServer    = URLKind("smtp://mail.example.com:587", map[string]string{"smtp": "587", "smtps": "465", "smtp+plain": "25"})
	mailSecurity  = map[string]notify.Security{"smtp": notify.StartTLS, "smtps": notify.ImplicitTLS, "smtp+plain": notify.Unencrypted}
	mailAddress   = unquoted(Kind[string]{Form: "one address such as ops@example.com; several go in a list", Parse: func(s string) (string, error) {
		_, err := mail.ParseAddress(s)
		return s, err
	}})
)

func (r *Reader) readReceivers(list *Value, names Namespace) {
	list.Private = true
	if len(list.List()) > maxReceivers {
		list.Fail("there are more than %d receivers; send to a mailing list or a relay", maxReceivers)
		return
	}
	for _, v := range list.items {
		r.Site.Notify = append(r.Site.Notify, r.readReceiver(v, names))
	}
}

func (r *Reader) readReceiver(v *Value, names Namespace) Receiver {
	to := Receiver{Route: notify.Route{Cleared: true, Group: 30 * time.Second}}
	o := v.Object()
	name := Need(o, "name", receiverName, &to.Name)
	hook := askWebhook(o, &to)
	email := askEmail(o, &to)
	tls := o.Section("tls")
	to.TLS = ReadTLS(tls)
	to.Route.Filter = r.readFilter(o)
	Get(o, "escalate_after", Duration, &to.Route.After)
	Get(o, "repeat", Duration.Where(func(d time.Duration) bool { return d == 0 || d >= time.Second }, "a second or more"), &to.Route.Repeat)
	Get(o, "cleared", unquoted(Flag), &to.Route.Cleared)
	Get(o, "group", Duration.Where(func(d time.Duration) bool { return d <= 10*time.Minute }, "10 minutes or less"), &to.Route.Group)
	o.Close()

	names.Claim(name, to.Name)
	Exclusive(hook.url, email.to)
	switch {
	case hook.url.Given() && !email.to.Given():
		hook.check(&to, tls)
		for _, key := range []*Value{email.server, email.from, email.username, email.password} {
			key.Forbid("this is for e-mail, and the receiver is a webhook")
		}
	case email.to.Given() && !hook.url.Given():
		email.check(&to, tls)
		for _, key := range []*Value{hook.token, hook.format, hook.inline, hook.file} {
			key.Forbid("this is for a webhook, and the receiver is e-mail")
		}
	case email.to.Absent():
		hook.url.Require("give the receiver a webhook URL, or an email address")
	}
	return to
}

// readFilter needs the devices and assets to have been read.
func (r *Reader) readFilter(o *Object) (f notify.Filter) {
	Get(o, "priority", unquoted(Priority), &f.Priority)
	known := append(sortedKeys(r.Names), "daemon")
	known = append(known, sortedKeys(r.BusNames)...)
	for _, item := range o.Later("assets", "a list of names").FilledList() {
		var pattern string
		if Read(item, Text, &pattern).OK() && !slices.ContainsFunc(known, func(name string) bool {
			ok, _ := path.Match(strings.ToLower(pattern), name)
			return ok
		}) {
			item.Fail("no device or asset has such a name; there are %s", strings.Join(known[:min(len(known), 20)], ", "))
		}
		f.Assets = append(f.Assets, pattern)
	}
	return f
}

type webhookKeys struct {
	url, token, format, inline, file *Value
	path                             string
}

func askWebhook(o *Object, to *Receiver) (k webhookKeys) {
	k.url = GetSecret(o, "webhook", &to.Webhook).Used()
	k.token = GetSecret(o, "token", &to.Token).Used()
	k.format = Get(o, "format", webhookFormat, &to.Format)
	k.inline = Get(o, "template", Verbatim, &to.Template)
	k.file = Get(o, "template_file", FilePath, &k.path)
	return k
}

func (k webhookKeys) check(to *Receiver, tls *Value) {
	Exclusive(k.format, k.inline, k.file)
	template := k.inline
	if k.file.OK() {
		template, to.Template = k.file, k.file.ReadFile(k.path)
		if k.file.OK() && strings.TrimSpace(to.Template) == "" {
			k.file.Fail("the file is empty; put the template in it")
		}
	}
	if !k.url.OK() {
		return
	}
	to.Webhook = Secret(strings.TrimSpace(to.Webhook.Reveal()))
	u, err := url.Parse(to.Webhook.Reveal())
	switch {
	case err == nil && strings.HasSuffix(u.Host, ":"):
		k.url.Fail("the URL's port is empty; give the number, or remove the colon")
		return
	case err != nil || u.Hostname() == "" || u.Scheme != "http" && u.Scheme != "https" || u.Port() != "" && !IsPort(u.Port(), 1):
		k.url.Fail("this is not a usable URL; write it like https://example.com/alarms")
		return
	case u.Scheme == "http" && tls.Given():
		k.url.Fail("tls is set, but http:// is not encrypted; use https://, or remove tls")
	default:
		checkEncryption(k.url, u, tls, k.token.Given() || u.User != nil)
	}
	if _, err := to.Sender(); err != nil && template.OK() {
		template.Fail("%v", err)
	}
}

type emailKeys struct {
	to, server, from, username, password *Value
	url                                  *url.URL
}

func askEmail(o *Object, to *Receiver) (k emailKeys) {
	k.to = o.Later("email", mailAddress.Form)
	for _, item := range k.to.FilledList() {
		var address string
		if Read(item, mailAddress, &address).OK() && !slices.Contains(to.Email.To, address) {
			to.Email.To = append(to.Email.To, address)
		}
	}
	k.server = Get(o, "smtp", mailServer, &k.url)
	k.from = Get(o, "from", mailAddress, &to.Email.From)
	k.username = Get(o, "username", Text, &to.Email.Username)
	k.password = GetSecret(o, "password", &to.Password).Used()
	return k
}

func (k emailKeys) check(to *Receiver, tls *Value) {
	k.server.Require("give the mail server, as " + mailServer.Form)
	k.from.Require("give the address that the mail comes from")
	if k.username.Given() {
		k.password.Require("a username needs password, password_file or password_env")
	} else if k.password.Given() {
		k.username.Require("a password needs a username")
	}
	if !k.server.OK() {
		return
	}
	e := &to.Email
	e.Host, e.Security = k.url.Hostname(), mailSecurity[k.url.Scheme]
	e.Port, _ = strconv.Atoi(k.url.Port()) // the kind has checked it
	if e.Security == notify.StartTLS && e.Port == 465 {
		k.server.Warn("port 465 usually speaks TLS from the start; if so, write smtps://")
	}
	if e.Security == notify.Unencrypted && (k.username.Given() || tls.Given()) {
		k.server.Fail("smtp+plain:// is not encrypted, so it takes no login or tls; use smtp:// or smtps://")
	}
}
