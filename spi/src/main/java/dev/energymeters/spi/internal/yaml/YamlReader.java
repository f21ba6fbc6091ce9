package dev.energymeters.spi.internal.yaml;

import dev.energymeters.spi.internal.SafeText;
import dev.energymeters.spi.internal.yaml.YamlNode.Place;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/** Builds {@link YamlNode}s from the parser's events, within limits on depth and on what aliases expand to. */
public final class YamlReader {

    private static final int MOST_DEPTH = 16;
    private static final int MOST_NODES = 500_000;

    private record Anchored(YamlNode node, int size, int height) {}

    private final String file;
    private final Iterator<Event> events;
    private final Map<String, Anchored> anchors = new HashMap<>();
    private int nodes;
    private int deepest;

    private YamlReader(String file, String text) {
        this.file = file;
        this.events =
                new Parse(LoadSettings.builder().build()).parseString(text).iterator();
    }

    public static YamlNode read(String file, String text) {
        try {
            return new YamlReader(file, text).document();
        } catch (MarkedYamlEngineException e) {
            throw syntaxError(file, e);
        } catch (ReaderException e) {
            long breaks = text.codePoints()
                    .limit(e.getPosition())
                    .filter(c -> c == '\n')
                    .count();
            throw new CatalogException(file, (int) breaks + 1, "This is not text: it holds a control character.");
        } catch (YamlEngineException | IllegalArgumentException | IndexOutOfBoundsException e) {
            // The scanner lets the last two through for broken escape sequences.
            throw new CatalogException(file, 1, "This is not valid YAML: " + e.getMessage());
        }
    }

    /** An open bracket or quote shows only lines later. A block's start is no help: it may be the file's first line. */
    private static CatalogException syntaxError(String file, MarkedYamlEngineException e) {
        int noticed = line(e.getProblemMark());
        boolean leftOpen = e.getContextMark().isPresent()
                && !String.valueOf(e.getContext()).contains("block");
        int start = leftOpen ? line(e.getContextMark()) : noticed;
        String where = start == noticed ? "" : " on line " + noticed;
        return new CatalogException(file, start, "This is not valid YAML: " + e.getProblem() + where + ".");
    }

    private YamlNode document() {
        YamlNode root = null;
        while (events.hasNext()) {
            Event event = events.next();
            if (event instanceof NodeEvent) {
                if (root != null) {
                    throw place(event).error("A second YAML document starts here; a file holds one catalog.");
                }
                root = node(event, 1);
            }
        }
        if (root == null) {
            throw new CatalogException(file, 1, "The file is empty.");
        }
        return root;
    }

    private YamlNode node(Event event, int depth) {
        Place place = place(event);
        if (event instanceof AliasEvent alias) {
            Anchored anchored = anchors.get(alias.getAlias().getValue());
            if (anchored == null) {
                throw place.error(SafeText.unknown("anchor", alias.getAlias().getValue(), anchors.keySet())
                        + " Text that starts with * needs quotes.");
            }
            count(place, anchored.size(), depth + anchored.height());
            return anchored.node();
        }
        int nodesBefore = nodes;
        int deepestBefore = deepest;
        deepest = 0;
        count(place, 1, depth);
        YamlNode node =
                switch (event.getEventId()) {
                    case SequenceStart -> sequence(place, depth);
                    case MappingStart -> mapping(place, depth);
                    default -> new YamlNode.Scalar(place, trimmed(((ScalarEvent) event).getValue()));
                };
        var anchored = new Anchored(node, nodes - nodesBefore, deepest - depth);
        ((NodeEvent) event).getAnchor().ifPresent(anchor -> anchors.put(anchor.getValue(), anchored));
        deepest = Math.max(deepest, deepestBefore);
        return node;
    }

    /** Drops spaces of any kind at either end, where a non-breaking one would never be seen. */
    private static String trimmed(String value) {
        int start = 0;
        int end = value.length();
        while (start < end && Character.isSpaceChar(value.charAt(start))) {
            start++;
        }
        while (end > start && Character.isSpaceChar(value.charAt(end - 1))) {
            end--;
        }
        return value.substring(start, end);
    }

    private YamlNode sequence(Place place, int depth) {
        var items = new ArrayList<YamlNode>();
        for (Event item = events.next(); item instanceof NodeEvent; item = events.next()) {
            items.add(node(item, depth + 1));
        }
        return new YamlNode.Sequence(place, items);
    }

    private YamlNode mapping(Place place, int depth) {
        var entries = new LinkedHashMap<String, YamlNode>();
        for (Event next = events.next(); next instanceof NodeEvent; next = events.next()) {
            YamlNode key = node(next, depth + 1);
            if (entries.put(key.word(), node(events.next(), depth + 1)) != null) {
                throw key.error("The key " + SafeText.quote(key.text()) + " is given twice.");
            }
        }
        return new YamlNode.Mapping(place, entries);
    }

    private void count(Place place, int added, int depth) {
        nodes += added;
        deepest = Math.max(deepest, depth);
        if (depth > MOST_DEPTH) {
            throw place.error("The catalog is nested more than " + MOST_DEPTH + " levels deep.");
        }
        if (nodes > MOST_NODES) {
            throw place.error("The catalog expands to more than " + MOST_NODES + " YAML values.");
        }
    }

    private Place place(Event event) {
        return new Place(file, line(event.getStartMark()));
    }

    private static int line(Optional<Mark> mark) {
        return mark.map(Mark::getLine).orElse(0) + 1;
    }
}
