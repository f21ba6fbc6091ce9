package dev.energymeters.readings.internal.meterlist;

import dev.energymeters.spi.internal.NameSuggestions;

/** Tells a slip of the fingers from another word. Strict, since a label may be any word. */
final class Typos {

    private static final int LONG_WORD = 7;

    private Typos() {}

    /** Whether one letter is missing, added or changed, or two neighbours are swapped. A long word may lack two. */
    static boolean isTypoOf(String word, String typed) {
        boolean lacksTwo = word.length() >= LONG_WORD
                && typed.length() == word.length() - 2
                && typed.matches(word.replaceAll("\\w", "$0?"));
        return (Math.abs(word.length() - typed.length()) <= 1 && NameSuggestions.editDistance(typed, word) <= 1)
                || lacksTwo;
    }
}
