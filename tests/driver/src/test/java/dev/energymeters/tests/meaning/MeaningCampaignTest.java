package dev.energymeters.tests.meaning;

import static org.assertj.core.api.Assertions.assertThat;

import dev.energymeters.plc4x.internal.family.FamilyRegistry;
import dev.energymeters.simulator.internal.LoadProfile;
import dev.energymeters.spi.internal.SafeText;
import dev.energymeters.spi.internal.registermap.MeterModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Faults on the meters' side, in virtual time. {@code -Dmeaning.polls} sets the size, and a seed fixes all that happens. */
class MeaningCampaignTest {
    private static final long POLLS = Long.getLong("meaning.polls", 4000);
    private static final long SEED = Long.getLong("meaning.seed", 1);
    private static final int FEWEST_POLLS_IN_AN_EPISODE = 60;

    private static final List<String> MODELS = FamilyRegistry.builtIn().stream()
            .flatMap(family -> family.catalog().models().stream())
            .map(MeterModel::name)
            .toList();

    private static final List<String> UNDETECTABLE = FamilyRegistry.builtIn().stream()
            .flatMap(family -> family.undetectableModels().stream())
            .toList();

    /** A real UMG 604 has all the registers of a {@code umg}. The simulated one fills only those of its own tags. */
    private static final List<String> BEYOND_THE_SIMULATOR = List.of("umg", "umg604");

    @Test
    @Timeout(value = 2, unit = TimeUnit.HOURS)
    void faultsGiveNoWrongValue() throws IOException {
        MeterEpisode.Tally tally = run(true, "meaning-campaign.txt");

        assertThat(tally.wrongValues.stream().limit(5)).isEmpty();
        assertThat(tally.events)
                .containsKeys("swap", "coding", "reboot", "marker", "zeros", "spike", "stray exception");
        assertThat(tally.rightValues).isGreaterThan(tally.errors);
    }

    @Test
    @Timeout(value = 2, unit = TimeUnit.HOURS)
    void trueEventsGiveNoFalseError() throws IOException {
        MeterEpisode.Tally tally = run(false, "meaning-campaign-twin.txt");

        assertThat(tally.falseErrors.stream().limit(5)).isEmpty();
        assertThat(tally.wrongValues.stream().limit(5)).isEmpty();
        assertThat(tally.events).containsKeys("swap", "reset", "load step", "lost phase");
    }

    /** Every model is polled for its main values under one load, beside a twin whose values are not checked. */
    @ParameterizedTest
    @EnumSource(LoadProfile.class)
    void aChangingLoadCostsNoRequestsAndBiasesNoMean(LoadProfile load) throws IOException {
        int polls =
                (int) Math.max(FEWEST_POLLS_IN_AN_EPISODE, POLLS / MODELS.size() / LoadProfile.values().length / 10);
        var cost = new DoubleSummaryStatistics();
        var bias = new DoubleSummaryStatistics();
        for (String model : MODELS) {
            var checked = LoadRun.of(model, load, "", polls);
            var unchecked = LoadRun.of(model, load, "plausibility=off", polls);

            assertThat(checked.errors()).as(model).isEqualTo(unchecked.errors());
            cost.accept(checked.requestsPerPoll() / unchecked.fewestRequests());
            bias.accept(Math.abs(checked.meanWatts() - unchecked.meanWatts()));
        }
        Files.writeString(
                Path.of("target", "meaning-campaign-" + SafeText.lower(load.name()) + ".txt"),
                "%d polls of each model: requests against the minimum %s, bias in W %s%n".formatted(polls, cost, bias));
        assertThat(cost.getMax()).isLessThanOrEqualTo(load == LoadProfile.GENERATOR ? 2 : 1.25);
        assertThat(bias.getMax()).isZero();
    }

    /** A long run swaps every model for every other. A short one takes a sample of the pairs. */
    private static MeterEpisode.Tally run(boolean faulty, String report) throws IOException {
        var random = new Random(SEED);
        var pairs = new ArrayList<List<String>>();
        MODELS.forEach(first -> MODELS.forEach(second -> pairs.add(List.of(first, second))));
        pairs.remove(BEYOND_THE_SIMULATOR);
        Collections.shuffle(pairs, random);
        int pollsEach = (int) Math.max(FEWEST_POLLS_IN_AN_EPISODE, POLLS / pairs.size() + 1);
        var tally = new MeterEpisode.Tally();
        for (int i = 0; i < pairs.size() && (long) i * pollsEach < POLLS + pollsEach; i++) {
            String model = pairs.get(i).get(0);
            boolean named = UNDETECTABLE.contains(model) || random.nextInt(4) == 0;
            // To refuse a meter that is not the named one, or that cannot be detected, is no false error.
            boolean mustStay =
                    !faulty && (named || UNDETECTABLE.contains(pairs.get(i).get(1)));
            new MeterEpisode(random.nextLong(), model, named, faulty, tally)
                    .run(mustStay ? model : pairs.get(i).get(1), pollsEach);
        }
        Files.writeString(
                Path.of("target", report),
                "seed " + SEED + ", " + MODELS.size() + " models: " + tally + "\n"
                        + Stream.concat(tally.wrongValues.stream(), tally.falseErrors.stream())
                                .map(line -> line + "\n")
                                .collect(Collectors.joining()));
        return tally;
    }
}
