package dev.energymeters.spi.internal.format;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** An integer of one to four registers, high word first. */
record IntegerFormat(int registers, Sign sign) implements NumericFormat {

    enum Sign {
        UNSIGNED,
        TWOS_COMPLEMENT,
        SIGN_BIT
    }

    @Override
    public BigDecimal decode(byte[] bytes, int offset) {
        long bits = bits(ByteBuffer.wrap(bytes), offset);
        int unused = Long.SIZE - 16 * registers;
        long topBit = 1L << (16 * registers - 1);
        return switch (sign) {
            case UNSIGNED -> bits >= 0 ? BigDecimal.valueOf(bits) : new BigDecimal(Long.toUnsignedString(bits));
            case TWOS_COMPLEMENT -> BigDecimal.valueOf((bits << unused) >> unused);
            case SIGN_BIT -> BigDecimal.valueOf((bits & topBit) == 0 ? bits : -(bits ^ topBit));
        };
    }

    @Override
    public byte[] encodeNumber(BigDecimal value) {
        BigInteger whole = NumericFormat.whole(value, smallest(), largest());
        long bits =
                (sign == Sign.SIGN_BIT && whole.signum() < 0 ? whole.negate().or(topBit()) : whole).longValue();
        byte[] all = ByteBuffer.allocate(Long.BYTES).putLong(bits).array();
        return Arrays.copyOfRange(all, Long.BYTES - 2 * registers, Long.BYTES);
    }

    BigInteger largest() {
        return (sign == Sign.UNSIGNED ? topBit().shiftLeft(1) : topBit()).subtract(BigInteger.ONE);
    }

    BigInteger smallest() {
        return switch (sign) {
            case UNSIGNED -> BigInteger.ZERO;
            case TWOS_COMPLEMENT -> topBit().negate();
            case SIGN_BIT -> largest().negate();
        };
    }

    private long bits(ByteBuffer bytes, int offset) {
        return switch (registers) {
            case 1 -> bytes.getChar(offset);
            case 2 -> Integer.toUnsignedLong(bytes.getInt(offset));
            case 3 -> (long) bytes.getChar(offset) << Integer.SIZE | Integer.toUnsignedLong(bytes.getInt(offset + 2));
            default -> bytes.getLong(offset);
        };
    }

    private BigInteger topBit() {
        return BigInteger.ONE.shiftLeft(16 * registers - 1);
    }
}
