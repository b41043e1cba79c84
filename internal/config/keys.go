package config

// Key describes a key of a file, for its schema and its page of reference.
type Key struct {
	Name, Path string
	Form       string // empty for a map or a list
	Choices    []string
	Required   bool
	Keys       []Key // of a map, in the order asked
	Item       *Key  // of a list
}

// Keys lists what a reader asks for, by running it on an empty file.
func Keys[T any](read func(root *Value) T) Key {
	root := &Value{doc: &document{seen: map[Problem]bool{}, listing: true}}
	read(root)
	return root.describe()
}

func (v *Value) describe() Key {
	k := v.asked
	k.Path = v.Path
	for _, name := range v.names {
		k.Keys = append(k.Keys, v.Key(name).describe())
	}
	if v.items != nil {
		k.Item = new(v.items[0].describe())
	}
	return k
}
