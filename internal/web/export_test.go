package web

// GuardRoutes returns the routes that a login adds.
var GuardRoutes = new(guard).routes
