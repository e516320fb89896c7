package io.uncross.perf.engine;

import io.uncross.protocol.UncrossException;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Has JMH run one of {@link EngineBenchmarks} in a new JVM. JMH's own output is shown only if that fails. */
final class JmhRunner {
    private final List<String> flags;

    /** The time of an iteration, and the bytes that it counted. */
    record Iteration(double nanos, double bytes) {}

    JmhRunner(List<String> flags) {
        this.flags = flags;
        // Its lock is one file for all users of the machine, and may belong to another.
        System.setProperty("jmh.ignoreLock", "true");
    }

    List<Iteration> run(
            String benchmark, Map<String, String> parameters, int heapMebibytes, int warmUps, int iterations) {
        List<String> jvmOptions = new ArrayList<>(List.of("-Xms" + heapMebibytes + "m", "-Xmx" + heapMebibytes + "m"));
        jvmOptions.addAll(flags);
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(Pattern.quote(EngineBenchmarks.class.getName() + "." + benchmark))
                .forks(1)
                .warmupIterations(warmUps)
                .measurementIterations(iterations)
                .shouldFailOnError(true)
                .jvmArgs(jvmOptions.toArray(String[]::new));
        parameters.forEach(options::param);
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        PrintStream out = new PrintStream(log, true, StandardCharsets.UTF_8);
        try {
            return new Runner(options.build(), OutputFormatFactory.createFormatInstance(out, VerboseMode.NORMAL))
                    .runSingle().getAggregatedResult().getIterationResults().stream()
                            .map(JmhRunner::iterationOf)
                            .toList();
        } catch (RunnerException e) {
            System.err.print(log.toString(StandardCharsets.UTF_8));
            throw UncrossException.failed("the benchmark " + benchmark + " " + parameters + " failed: see above");
        }
    }

    private static Iteration iterationOf(IterationResult iteration) {
        var bytes = iteration.getSecondaryResults().get("bytes");
        return new Iteration(iteration.getPrimaryResult().getScore(), bytes == null ? 0 : bytes.getScore());
    }
}
