package notify

import (
	"crypto/tls"
	"net/mail"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"rigfloor/alarms/notify"
	"rigfloor/internal/config"
	"rigfloor/internal/output"
	"rigfloor/internal/record"
	"rigfloor/internal/text/language"
)

const maxReceivers = 50

// Settings name someone to tell of alarms, by Webhook or else by Email.
type Settings struct {
	Name     string
	Route    notify.Route
	TLS      *tls.Config
	Language language.Language

	Webhook, Token config.Secret
	Format         notify.Format
	Template       string

	Email    notify.Email // without its password and TLS
	Password config.Secret
}

// Sender returns the means to reach the receiver, in its language.
func (r Settings) Sender() (sender notify.Sender, err error) {
	words := wordsIn(r.Language)
	if r.Webhook != "" {
		sender, err = notify.NewWebhook(notify.Webhook{
			URL: r.Webhook.Reveal(), Token: r.Token.Reveal(), Format: r.Format, Template: r.Template, TLS: r.TLS, Words: words,
		})
	} else {
		r.Email.Password, r.Email.TLS, r.Email.Words = r.Password.Reveal(), r.TLS, words
		sender, err = notify.NewEmail(r.Email)
	}
	if err != nil || words == nil {
		return sender, err
	}
	return translator{sender, r.Language}, nil
}

// Server names where the receiver is, without any secret.
func (r Settings) Server() string {
	if r.Webhook != "" {
		return output.Server(r.Webhook.Reveal())
	}
	return "smtp://" + r.Email.Host + ":" + strconv.Itoa(r.Email.Port)
}

var (
	webhookFormat = config.Unquoted(config.OneOf(map[string]notify.Format{"json": notify.JSON, "slack": notify.Slack, "teams": notify.Teams, "ntfy": notify.Ntfy}, nil))
	mailServer    = config.URLKind("smtp://mail.example.com:587", map[string]string{"smtp": "587", "smtps": "465", "smtp+plain": "25"})
	mailSecurity  = map[string]notify.Security{"smtp": notify.StartTLS, "smtps": notify.ImplicitTLS, "smtp+plain": notify.Unencrypted}
	tongue        = config.Unquoted(config.Kind[language.Language]{Form: "en or es", Parse: language.Parse})
	greeting      = config.Unquoted(config.Kind[string]{Form: "a full host name such as rig7.example.com, or an IP address", Parse: notify.ParseHelo})
	mailAddress   = config.Unquoted(config.Kind[string]{Form: "one address such as ops@example.com; several go in a list", Parse: func(s string) (string, error) {
		_, err := mail.ParseAddress(s)
		return s, err
	}})
)

// Read reads the list of receivers.
func Read(r *config.Reader, list *config.Value) (all []Settings) {
	list.Private = true
	items := list.List()
	if len(items) > maxReceivers {
		list.Fail("there are more than %d receivers; send to a mailing list or a relay", maxReceivers)
		return nil
	}
	for _, v := range items {
		all = append(all, readReceiver(r, v))
	}
	return all
}

func readReceiver(r *config.Reader, v *config.Value) Settings {
	to := Settings{Language: language.English, Route: notify.Route{Cleared: true, Group: 30 * time.Second}}
	o := v.Object()
	name := config.Need(o, "name", output.ChosenName, &to.Name)
	hook := askWebhook(o, &to)
	email := askEmail(o, &to)
	tls := o.Section("tls")
	to.TLS = config.ReadTLS(tls)
	to.Route.Filter = output.ReadFilter(r, o)
	config.Get(o, "escalate_after", config.Duration, &to.Route.After)
	config.Get(o, "repeat", config.Duration.Where(func(d time.Duration) bool { return d == 0 || d >= time.Second }, "a second or more"), &to.Route.Repeat)
	config.Get(o, "cleared", config.Unquoted(config.Flag), &to.Route.Cleared)
	config.Get(o, "group", config.Duration.Where(func(d time.Duration) bool { return d <= 10*time.Minute }, "10 minutes or less"), &to.Route.Group)
	config.Get(o, "language", tongue, &to.Language)
	o.Close()

	r.DestinationNames.Claim(name, to.Name)
	config.Exclusive(hook.url, email.to)
	switch {
	case hook.url.Given() && !email.to.Given():
		hook.check(&to, tls)
		for _, key := range []*config.Value{email.server, email.from, email.helo, email.username, email.password} {
			key.Forbid("this is for e-mail, and the receiver is a webhook")
		}
	case email.to.Given() && !hook.url.Given():
		email.check(&to, tls)
		for _, key := range []*config.Value{hook.token, hook.format, hook.inline, hook.file} {
			key.Forbid("this is for a webhook, and the receiver is e-mail")
		}
	case email.to.Absent():
		hook.url.Require("give the receiver a webhook URL, or an email address")
	}
	return to
}

type webhookKeys struct {
	url, token, format, inline, file *config.Value
	path                             string
}

func askWebhook(o *config.Object, to *Settings) (k webhookKeys) {
	k.url = config.GetSecret(o, "webhook", &to.Webhook)
	k.token = config.GetSecret(o, "token", &to.Token)
	k.format = config.Get(o, "format", webhookFormat, &to.Format)
	k.inline = config.Get(o, "template", config.Verbatim, &to.Template)
	k.file = config.Get(o, "template_file", config.FilePath, &k.path)
	return k
}

func (k webhookKeys) check(to *Settings, tls *config.Value) {
	config.Exclusive(k.format, k.inline, k.file)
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
	to.Webhook = config.Secret(strings.TrimSpace(to.Webhook.Reveal()))
	u, err := url.Parse(to.Webhook.Reveal())
	switch {
	case err == nil && strings.HasSuffix(u.Host, ":"):
		k.url.Fail("the URL's port is empty; give the number, or remove the colon")
		return
	case err != nil || u.Hostname() == "" || u.Scheme != "http" && u.Scheme != "https" || u.Port() != "" && !config.IsPort(u.Port(), 1):
		k.url.Fail("this is not a usable URL; write it like https://example.com/alarms")
		return
	case u.Scheme == "http" && tls.Given():
		k.url.Fail("tls is set, but http:// is not encrypted; use https://, or remove tls")
	default:
		output.CheckEncryption(k.url, u, tls, k.token.Given() || u.User != nil)
	}
	if _, err := to.Sender(); err != nil && template.OK() {
		template.Fail("%v", err)
	}
}

type emailKeys struct {
	to, server, from, helo, username, password *config.Value
	url                                        *url.URL
}

func askEmail(o *config.Object, to *Settings) (k emailKeys) {
	k.to = o.Later("email", mailAddress.Form)
	for _, item := range k.to.FilledList() {
		var address string
		if config.Read(item, mailAddress, &address).OK() && !slices.Contains(to.Email.To, address) {
			to.Email.To = append(to.Email.To, address)
		}
	}
	k.server = config.Get(o, "smtp", mailServer, &k.url)
	k.from = config.Get(o, "from", mailAddress, &to.Email.From)
	k.helo = config.Get(o, "helo", greeting, &to.Email.Helo)
	k.username = config.Get(o, "username", config.Text, &to.Email.Username)
	k.password = config.GetSecret(o, "password", &to.Password)
	return k
}

func (k emailKeys) check(to *Settings, tls *config.Value) {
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

// Spec implements output.Destination.
func (r Settings) Spec() output.Spec {
	return output.Spec{Name: r.Name, To: r.Server(), Carries: "alarm notices", WhenLost: output.RecordsKept, Follows: new(record.Event), Alerts: true}
}

// Compared implements output.Destination.
func (r Settings) Compared() (output.Destination, *tls.Config) {
	trust := r.TLS
	r.TLS = nil
	return r, trust
}

// Open implements output.Destination.
func (r Settings) Open(env output.Env) (output.Sender, error) {
	return newReceiver(r, env, env.Store)
}
