package dev.energymeters.consumption.internal.source;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;

/** Knows whether a parser has asked for more than there is, which it does within a row only if that row has no end. */
final class WatchedInput extends FilterInputStream {
    private boolean isExhausted;

    WatchedInput(InputStream in) {
        super(in);
    }

    boolean isExhausted() {
        return isExhausted;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = super.read(buffer, offset, length);
        isExhausted |= count < 0;
        return count;
    }

    /** So that no decoder reads ahead of its parser. */
    @Override
    public int available() {
        return 0;
    }
}
