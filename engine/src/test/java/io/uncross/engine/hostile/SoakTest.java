package io.uncross.engine.hostile;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Runs the {@link Soak} from Maven, when it is given a time. */
class SoakTest {
    @Test
    @EnabledIfSystemProperty(named = "uncross.hostile.minutes", matches = ".+")
    void findsNothing() throws IOException {
        assertEquals(Map.of(), new Soak().run());
    }
}
