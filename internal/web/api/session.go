package api

// Session says who is calling. Where no login is required, anyone is an operator.
type Session struct {
	User          string `json:"user"`
	Role          string `json:"role"`
	LoginRequired bool   `json:"login_required"`
}

// Login is the body that opens a session.
type Login struct {
	User     string `json:"user"`
	Password string `json:"password"`
}
