package mqttconn

import (
	"bytes"
	"context"
	"fmt"

	"github.com/eclipse/paho.mqtt.golang/packets"
)

// fullBatch is small because an alarm queues behind a batch on the wire.
const fullBatch = 8 << 10

// Batch is messages at QoS 0 that go out in one write. Nothing acknowledges
// them, so they skip paho's queue and its goroutines. The zero Batch is empty.
type Batch struct {
	wire  bytes.Buffer
	count int
}

// Add copies a message into the batch.
func (b *Batch) Add(topic string, payload []byte) error {
	packet := packets.PublishPacket{FixedHeader: packets.FixedHeader{MessageType: packets.Publish}, TopicName: topic, Payload: payload}
	if err := packet.Write(&b.wire); err != nil {
		return err
	}
	b.count++
	return nil
}

// Len returns the number of messages.
func (b *Batch) Len() int { return b.count }

// Full reports whether the batch should be sent before more is added.
func (b *Batch) Full() bool { return b.wire.Len() >= fullBatch }

// Send waits until the socket has taken a batch, and empties it even on failure.
func (c *Conn) Send(b *Batch) error {
	if b.count == 0 {
		return nil
	}
	_, err := c.socket.Write(b.wire.Bytes())
	b.wire.Reset()
	b.count = 0
	if err == nil {
		return nil
	}
	c.Fail(fmt.Errorf("%w: %w", ErrLost, err))
	return context.Cause(c.ctx)
}
