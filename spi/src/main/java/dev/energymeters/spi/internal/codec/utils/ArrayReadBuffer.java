package dev.energymeters.spi.internal.codec.utils;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.apache.plc4x.java.spi.generation.ByteOrder;
import org.apache.plc4x.java.spi.generation.ParseException;
import org.apache.plc4x.java.spi.generation.ReadBuffer;
import org.apache.plc4x.java.spi.generation.WithReaderArgs;

/** Reads big-endian integers of up to 32 bits straight from an array. PLC4X's own buffer copies it, and goes bit by bit. */
public final class ArrayReadBuffer implements ReadBuffer {

    private final byte[] bytes;
    private final int start;
    private final int end;
    /** In bits, from the start of the array. */
    private int position;

    public ArrayReadBuffer(byte[] bytes, int offset, int length) {
        this.bytes = bytes;
        this.start = Objects.checkFromIndexSize(offset, length, bytes.length);
        this.end = offset + length;
        this.position = Byte.SIZE * offset;
    }

    @Override
    public int getPos() {
        return position / Byte.SIZE - start;
    }

    @Override
    public void reset(int offset) {
        position = Byte.SIZE * (start + offset);
    }

    @Override
    public boolean hasMore(int bits) {
        return bits <= Byte.SIZE * end - position;
    }

    @Override
    public boolean readBit(String name, WithReaderArgs... args) throws ParseException {
        return unsigned(1) == 1;
    }

    @Override
    public byte readByte(String name, WithReaderArgs... args) throws ParseException {
        return (byte) unsigned(Byte.SIZE);
    }

    @Override
    public byte[] readByteArray(String name, int count, WithReaderArgs... args) throws ParseException {
        if (position % Byte.SIZE != 0) {
            throw unsupported();
        }
        int from = advance(Byte.SIZE * count) / Byte.SIZE;
        return Arrays.copyOfRange(bytes, from, from + count);
    }

    @Override
    public byte readUnsignedByte(String name, int bits, WithReaderArgs... args) throws ParseException {
        return (byte) unsigned(bits);
    }

    @Override
    public byte readSignedByte(String name, int bits, WithReaderArgs... args) throws ParseException {
        return (byte) signed(bits);
    }

    @Override
    public short readUnsignedShort(String name, int bits, WithReaderArgs... args) throws ParseException {
        return (short) unsigned(bits);
    }

    @Override
    public short readShort(String name, int bits, WithReaderArgs... args) throws ParseException {
        return (short) signed(bits);
    }

    @Override
    public int readUnsignedInt(String name, int bits, WithReaderArgs... args) throws ParseException {
        return (int) unsigned(bits);
    }

    @Override
    public int readInt(String name, int bits, WithReaderArgs... args) throws ParseException {
        return (int) signed(bits);
    }

    @Override
    public long readUnsignedLong(String name, int bits, WithReaderArgs... args) throws ParseException {
        return unsigned(bits);
    }

    @Override
    public long readLong(String name, int bits, WithReaderArgs... args) throws ParseException {
        return signed(bits);
    }

    @Override
    public void pullContext(String name, WithReaderArgs... args) {}

    @Override
    public void closeContext(String name, WithReaderArgs... args) {}

    @Override
    public ByteOrder getByteOrder() {
        return ByteOrder.BIG_ENDIAN;
    }

    @Override
    public void setByteOrder(ByteOrder order) {
        throw unsupported();
    }

    @Override
    public BigInteger readUnsignedBigInteger(String name, int bits, WithReaderArgs... args) {
        throw unsupported();
    }

    @Override
    public BigInteger readBigInteger(String name, int bits, WithReaderArgs... args) {
        throw unsupported();
    }

    @Override
    public float readFloat(String name, int bits, WithReaderArgs... args) {
        throw unsupported();
    }

    @Override
    public double readDouble(String name, int bits, WithReaderArgs... args) {
        throw unsupported();
    }

    @Override
    public BigDecimal readBigDecimal(String name, int bits, WithReaderArgs... args) {
        throw unsupported();
    }

    @Override
    public String readString(String name, int bits, WithReaderArgs... args) {
        throw unsupported();
    }

    private long signed(int bits) throws ParseException {
        return unsigned(bits) << (Long.SIZE - bits) >> (Long.SIZE - bits);
    }

    private long unsigned(int bits) throws ParseException {
        if (bits > Integer.SIZE) {
            throw unsupported();
        }
        int first = advance(bits) / Byte.SIZE;
        if (bits == Integer.SIZE && position % Byte.SIZE == 0) {
            // Most of what a poll decodes.
            return Integer.toUnsignedLong(ByteBuffer.wrap(bytes).getInt(first));
        }
        long value = 0;
        for (int i = first; Byte.SIZE * i < position; i++) {
            value = (value << Byte.SIZE) | (bytes[i] & 0xFF);
        }
        int unreadBits = -position & (Byte.SIZE - 1);
        return (value >>> unreadBits) & ((1L << bits) - 1);
    }

    /** Returns the position before. */
    private int advance(int bits) throws ParseException {
        if (!hasMore(bits)) {
            throw new ParseException("Too few bytes");
        }
        position += bits;
        return position - bits;
    }

    private static UnsupportedOperationException unsupported() {
        return new UnsupportedOperationException("Only big-endian integers and bytes are supported");
    }
}
