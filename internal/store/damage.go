package store

// NoteDamage reports that another part of the daemon found a damaged file in
// the data folder and set it aside at path. It shows in Stats.Salvaged.
func (s *Store) NoteDamage(path string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.stats.Salvaged = path
}
