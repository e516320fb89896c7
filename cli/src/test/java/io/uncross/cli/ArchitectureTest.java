package io.uncross.cli;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.uncross.cli.terminal.ProgressBar;
import io.uncross.engine.Engine;
import io.uncross.engine.command.ClientOrderIdHolder;
import io.uncross.engine.exchange.Exchange;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .withImportOption(location -> !location.contains("-tests.jar") && !location.contains("/protocol/sbe/"))
            .importPackages("io.uncross");

    /** The rules of the exchange: the whole engine, but for what feeds it. */
    private static final DescribedPredicate<JavaClass> RULES = resideInAPackage("io.uncross.engine..")
            .and(DescribedPredicate.not(
                    resideInAnyPackage("io.uncross.engine.pipeline..", "io.uncross.engine.embedded..")));

    private static final Pattern OUTSIDE_WORLD = Pattern.compile(
            "java\\.(time|net|nio\\.file|nio\\.channels|util\\.concurrent|util\\.random)\\..*"
                    + "|java\\.io\\.(File|RandomAccessFile|Console).*"
                    + "|java\\.lang\\.(Thread.*|Runtime|Process.*)"
                    + "|java\\.util\\.(Date|Calendar|Timer|UUID|.*Random)|java\\.security\\.SecureRandom"
                    + "|org\\.agrona\\..*(Clock|Agent|IdleStrategy).*|(com\\.lmax|io\\.aeron|net\\.openhft|org\\.slf4j)\\..*");

    /** An instruction on a float or a double, or a member that has one in its type. */
    private static final Pattern FLOATING_POINT =
            Pattern.compile("\\d+: ([df](add|sub|mul|div|rem|neg|cmp|const|a?load|a?store|return|2)|[il]2[df])"
                    + "|// (double|float) |(descriptor: |Method \\S+:)(L[^;]+;|[^LDF\\s])*[DF]");

    @Test
    void packagesFormNoCycle() {
        slices().matching("io.uncross.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @ParameterizedTest(name = "{0} uses only {1}")
    @CsvSource({
        "protocol, protocol",
        "engine, engine protocol",
        "journal, journal engine protocol",
        "transport, transport protocol",
        "gateway, gateway transport journal engine protocol",
        "client, client transport protocol",
        "replay, replay journal engine protocol",
        "web, web replay client transport journal engine protocol",
        "perf, perf web replay client gateway transport journal engine protocol"
    })
    void aModuleUsesOnlyThoseBelowIt(String module, String allowed) {
        String[] packages = Arrays.stream(allowed.split(" "))
                .map(name -> "io.uncross." + name + "..")
                .toArray(String[]::new);

        noClasses()
                .that()
                .resideInAPackage("io.uncross." + module + "..")
                .should()
                .dependOnClassesThat(
                        resideInAPackage("io.uncross..").and(DescribedPredicate.not(resideInAnyPackage(packages))))
                .check(CLASSES);
    }

    /** Of the engine it needs only the holder of a client order id, which lies inside the order to spare an object. */
    @Test
    void theBookKnowsNothingOfMarketsOrAccounts() {
        noClasses()
                .that()
                .resideInAPackage("io.uncross.engine.book")
                .should()
                .dependOnClassesThat(resideInAPackage("io.uncross.engine..")
                        .and(DescribedPredicate.not(resideInAPackage("io.uncross.engine.book")))
                        .and(DescribedPredicate.not(equivalentTo(ClientOrderIdHolder.class))))
                .check(CLASSES);
    }

    @Test
    void noRuleIsGivenTheWholeExchange() {
        classes()
                .that(equivalentTo(Exchange.class))
                .should()
                .onlyHaveDependentClassesThat(
                        resideInAPackage("io.uncross.engine.exchange").or(equivalentTo(Engine.class)))
                .check(CLASSES);
    }

    @Test
    void theRulesHaveNoPublicMutableField() {
        fields().that()
                .arePublic()
                .or()
                .areProtected()
                .and()
                .areDeclaredInClassesThat(RULES)
                .should()
                .beFinal()
                .andShould()
                .notHaveRawType(DescribedPredicate.describe("an array", JavaClass::isArray))
                .check(CLASSES);
    }

    /** Nested classes count too. */
    @Test
    void noClassNameIsUsedTwice() {
        Map<String, List<JavaClass>> byName = CLASSES.stream()
                .filter(type ->
                        !type.isAnonymousClass() && !type.getSimpleName().equals("package-info"))
                .collect(groupingBy(JavaClass::getSimpleName));

        assertThat(byName.values()).filteredOn(types -> types.size() > 1).isEmpty();
    }

    @Test
    void everyPackageSaysWhatItIsFor() throws IOException {
        List<Path> packages = new ArrayList<>();
        try (Stream<Path> modules = Files.list(Path.of(".."))) {
            for (Path module : modules.toList()) {
                packages.addAll(packagesIn(module.resolve(Path.of("src", "main", "java"))));
            }
        }

        assertThat(packages)
                .anyMatch(directory -> directory.endsWith(Path.of("engine", "book")))
                .filteredOn(directory -> !Files.exists(directory.resolve("package-info.java")))
                .isEmpty();
    }

    @Test
    void theRulesUseNoClockFileSocketThreadOrRandomSource() {
        noClasses()
                .that(RULES)
                .should()
                .dependOnClassesThat()
                .haveNameMatching(OUTSIDE_WORLD.pattern())
                .orShould()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "io.uncross.engine.pipeline..", "io.uncross.engine.embedded..", "io.uncross.protocol.io..")
                .orShould()
                .accessTargetWhere(DescribedPredicate.describe(
                        "System, but for arraycopy",
                        access -> access.getTargetOwner().isEquivalentTo(System.class)
                                && !access.getName().equals("arraycopy")))
                .check(CLASSES);
    }

    @Test
    void theRulesUseNoBigDecimal() {
        noClasses()
                .that(RULES)
                .should()
                .dependOnClassesThat()
                .haveNameMatching("java\\.math\\.BigDecimal|java\\.lang\\.(Double|Float)")
                .check(CLASSES);
    }

    /** ArchUnit does not see arithmetic on local variables, so this reads the byte code. */
    @Test
    void theRulesUseNoFloatingPoint() {
        List<String> rules =
                CLASSES.that(RULES).stream().map(JavaClass::getName).toList();

        assertThat(floatingPointIn(rules)).isEmpty();
        assertThat(floatingPointIn(List.of(ProgressBar.class.getName())))
                .as("a class that has some")
                .isNotEmpty();
    }

    private static List<Path> packagesIn(Path sources) throws IOException {
        if (!Files.isDirectory(sources)) {
            return List.of();
        }
        try (Stream<Path> files = Files.walk(sources)) {
            return files.filter(file -> file.toString().endsWith(".java"))
                    .map(Path::getParent)
                    .distinct()
                    .toList();
        }
    }

    private static List<String> floatingPointIn(List<String> classes) {
        List<String> arguments =
                new ArrayList<>(List.of("-c", "-p", "-s", "-cp", System.getProperty("java.class.path")));
        arguments.addAll(classes);
        StringWriter listing = new StringWriter();
        PrintWriter out = new PrintWriter(listing);
        assertThat(ToolProvider.findFirst("javap").orElseThrow().run(out, out, arguments.toArray(String[]::new)))
                .isZero();

        List<String> found = new ArrayList<>();
        String source = "";
        for (String line : listing.toString().lines().toList()) {
            source = line.startsWith("Compiled from") ? line : source;
            if (FLOATING_POINT.matcher(line).find()) {
                found.add(source + ": " + line.strip());
            }
        }
        return found;
    }
}
