package io.uncross.engine.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every scenario passes only if this comparison can fail. */
class ComparisonTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            true  | 'wallets':{'a':{'x':'1'}}    | 'wallets':{'a':{'x':'1.00001'}}
            false | 'wallets':{'a':{'x':'1'}}    | 'wallets':{'a':{'x':'1.00002'}}
            true  | 'wallets':{'a':{'x':'0'}}    | 'wallets':{}
            false | 'wallets':{}                 | 'wallets':{'a':{'x':'1'}}
            true  | 'wallets':{'a':{'x':'3'}}    | 'wallets':{'a':{'x':'1'}},'balances':{'a/0':{'x':{'total':'2'}}}
            true  | 'orders':{'a/1':{'c':{}}}    | 'orders':{'a/1':{'c':{'hold':'5'}}}
            false | 'orders':{'a/1':{}}          | 'orders':{'a/1':{'c':{'side':'buy'}}}
            false | 'ok':true                    | 'ok':false
            false | 'ok':false                   | 'ok':true
            false | 'error':'unknown_order'      | 'error':'unknown_market'
            false | 'created':[true,false]       | 'created':[true]
            false | 'order_hashes':['']          | 'order_hashes':['0x01']
            false | 'ok':true                    | 'ok':true,'trades':[{'market':'M'}]
            """)
    void anAnswerMatchesOnlyWithinTheStatedLeeway(boolean matches, String recorded, String answered) {
        assertThat(Comparison.faults(List.of(line(recorded)), List.of(line(answered)))
                        .isEmpty())
                .isEqualTo(matches);
    }

    @Test
    void aMissingAnswerIsAFault() {
        assertThat(Comparison.faults(List.of(line("'ok':true")), List.of()))
                .containsExactly("line 1 (state) has no answer");
    }

    private static String line(String fields) {
        return ("{'line':1,'op':'state'," + fields + "}").replace('\'', '"');
    }
}
