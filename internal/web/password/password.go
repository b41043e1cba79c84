// Package password makes and checks the hashes that the site file holds.
package password

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/crypto/bcrypt"
)

const (
	cost = 12
	// A cheaper hash is too easily guessed, and a dearer one stalls a small box.
	leastCost, mostCost = 10, 14

	shortest = 8  // characters
	longest  = 72 // bytes; bcrypt reads no further
)

var bcryptForm = regexp.MustCompile(`^\$2[aby]\$\d\d\$[./A-Za-z0-9]{53}$`)

// Hash returns a salted hash.
func Hash(password string) (string, error) {
	if utf8.RuneCountInString(password) < shortest || len(password) > longest {
		return "", fmt.Errorf("a password has at least %d characters and at most %d bytes", shortest, longest)
	}
	if strings.TrimSpace(password) != password {
		return "", errors.New("a password cannot start or end with a space, which a password file would lose")
	}
	hash, err := bcrypt.GenerateFromPassword([]byte(password), cost)
	return string(hash), err
}

// CheckHash says what is wrong with a hash, without quoting it.
func CheckHash(hash string) error {
	n, err := bcrypt.Cost([]byte(hash))
	if err != nil || !bcryptForm.MatchString(hash) {
		return errors.New("this is not a bcrypt hash; make one with `rigfloor hash-password`")
	}
	if n < leastCost || n > mostCost {
		return fmt.Errorf("the hash's cost is %d, not %d to %d; make another with `rigfloor hash-password`", n, leastCost, mostCost)
	}
	return nil
}

// Matches reports whether hash was made from password. It is slow on purpose.
func Matches(hash, password string) bool {
	return bcrypt.CompareHashAndPassword([]byte(hash), []byte(password)) == nil && len(password) <= longest
}
