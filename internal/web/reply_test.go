package web

import (
	"math"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

func TestAnAnswerThatCannotBeWrittenIsNoSuccess(t *testing.T) {
	w := httptest.NewRecorder()
	reply(w, http.StatusOK, []float64{math.Inf(1)})
	if w.Code != http.StatusInternalServerError || !strings.Contains(w.Body.String(), `"code":"unwritable_answer"`) {
		t.Errorf("got %d %s", w.Code, w.Body)
	}
}
