package unpack

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/klauspost/compress/zstd"
)

const zstdMagic = "\x28\xb5\x2f\xfd"

// maxZstdWindow bounds what is allocated on a header's word. It is the zstd
// program's own default, and enough for --long and for every level.
const maxZstdWindow = 128 << 20

// startsZstd also knows a skippable frame, with which pzstd begins.
func startsZstd(head string) bool {
	return strings.HasPrefix(head, zstdMagic) || len(head) >= 4 && head[0]&0xf0 == 0x50 && head[1:4] == "\x2a\x4d\x18"
}

// newZstdDecoder keeps its window from frame to frame. It starts no goroutine, so it needs no closing.
func newZstdDecoder() decoder {
	content, err := zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxZstdWindow))
	return func(packed *bufio.Reader) (io.Reader, error) {
		if err != nil {
			return nil, err
		}
		frame, err := openZstdFrame(packed)
		if err != nil {
			return nil, err
		}
		return content, content.Reset(frame)
	}
}

// zstdFrame passes on the bytes of one frame, whose end it finds from the sizes of the blocks.
type zstdFrame struct {
	packed *bufio.Reader
	// left counts the bytes up to the next block, or to the end if last is set.
	left          int64
	last          bool
	checksumBytes int64
}

func openZstdFrame(packed *bufio.Reader) (*zstdFrame, error) {
	var header zstd.Header
	head, short := packed.Peek(zstd.HeaderMaxSize + len(zstdMagic))
	if err := header.Decode(head); err != nil {
		return nil, cmp.Or(short, err)
	}
	window := header.WindowSize
	if header.SingleSegment {
		window = header.FrameContentSize
	}
	switch {
	case header.DictionaryID != 0:
		return nil, refusal("needs a dictionary; unpack it with zstd -d -D")
	case window > maxZstdWindow:
		return nil, refusal(fmt.Sprintf("needs a window of more than the limit of %d MiB; unpack it with zstd -d --long=31", maxZstdWindow>>20))
	}
	frame := &zstdFrame{packed: packed, left: int64(header.HeaderSize) + int64(header.SkippableSize), last: header.Skippable}
	if header.HasCheckSum {
		frame.checksumBytes = 4
	}
	return frame, nil
}

func (f *zstdFrame) Read(p []byte) (int, error) {
	if f.left == 0 {
		if err := f.nextBlock(); err != nil {
			return 0, err
		}
	}
	n, err := f.packed.Read(p[:min(int64(len(p)), f.left)])
	f.left -= int64(n)
	return n, unexpected(err)
}

// nextBlock measures a block, whose header has one bit for being last, two for its kind and 21 for its size.
func (f *zstdFrame) nextBlock() error {
	const headerBytes, oneByteRepeated = 3, 1
	if f.last {
		return io.EOF
	}
	head, err := f.packed.Peek(headerBytes)
	if err != nil {
		return unexpected(err)
	}
	header := int64(head[0]) | int64(head[1])<<8 | int64(head[2])<<16
	size := header >> 3
	if header>>1&3 == oneByteRepeated {
		size = 1
	}
	f.left, f.last = headerBytes+size, header&1 == 1
	if f.last {
		f.left += f.checksumBytes
	}
	return nil
}
