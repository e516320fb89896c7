package io.uncross.protocol.text;

import static io.uncross.protocol.text.CommandFiles.understood;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.uncross.protocol.io.InputException;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandReaderTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'op':'stake','amount':'1.5'}\n{'op':'state'}\n",
                "\uFEFF\r\n  # a comment with { and '\r\n {'op' : 'stake', 'amount':' 1.5 '} \t\r\n\r\n{'op':'state'} # end",
                "[{'op':'stake','amount':1.5},\n{'op':'state'}]",
                "// set-up\n[{'op':'stake','amount':1.5,},\n{'op':'state'},\n]",
                "{\n'amount': 15e-1,\n'op': 'stake'\n}\n{\n'op': 'state'\n}",
                "{'OP':'Stake',' Amount ':'+.150E1','sender':null}{'Op':' STATE '}"
            })
    void aFileMeansTheSameHoweverItIsLaidOut(String text) {
        assertThat(understood(text))
                .isEqualTo("{'op':'stake','sender':'operator','amount':'1.5'}\n{'op':'state','sender':'operator'}");
    }

    @Test
    void aCommandsLineIsTheOneThatItStartsOn() {
        byte[] text = "# head\r\n[\r\n{\"op\":\r\n\"state\"},\r\n\r\n{\"op\":\"state\"}]".getBytes(UTF_8);
        try (CommandReader reader = new CommandReader("f", new ByteArrayInputStream(text))) {
            assertThat(reader.next().line()).isEqualTo(3);
            assertThat(reader.next().line()).isEqualTo(6);
            assertThat(reader.next()).isNull();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            hello                                   | not valid JSON at column 1: Unrecognized token 'hello'
            42                                      | not a command: expected a JSON object
            {}                                      | not a command: it needs an "op"
            {'op':'stat'}                           | unknown op "stat"; did you mean "state"?
            {'op':'spot_limit_order'}               | unknown op "spot_limit_order"; did you mean "create_spot_limit_order"?
            {'op':'stake','amuont':1}               | unknown field "amuont"; did you mean "amount"?
            {'op':'stake'}                          | amount: this field is required, but missing
            {'op':'stake','amount':1,'amount':2}    | duplicate key "amount"
            {'op':'stake','amount':1,'AMOUNT':2}    | duplicate key "amount"
            {'op':'stake','amount':'1,500'}         | amount: "1,500" is ambiguous
            {'op':'stake','amount':'1 500.25'}      | amount: "1 500.25" is ambiguous
            {'op':'stake','amount':1,500}           | not valid JSON at column 26, after the key "amount"
            {'op':'stake','amount':'NaN'}           | amount: "NaN" is not a number
            {'op':'stake','amount':''}              | amount: "" is not a number
            {'op':'stake','amount':[1]}             | amount: expected a single value
            {'op':'stake','amount':1                | not valid JSON: the file ends inside this command
            [{'op':'state'}                         | not valid JSON: the file ends inside this list
            {'op':'open_account','account':'a\\u0000'} | account: U+0000 is not valid text
            {'op':'open_account','account':'\\ud83d'}  | account: U+D83D is not valid text
            {'op':'begin_block','time':1704067200000}  | time: "1704067200000" is after the year 9999, so it looks like milliseconds
            {'op':'begin_block','time':1704067200.5}   | time: "1704067200.5" is not a whole number
            {'op':'begin_block','time':'2024-01-01T00:00:00'}    | time: "2024-01-01T00:00:00" is ambiguous without a time zone
            {'op':'begin_block','time':'2024-01-01T00:00:00.5Z'} | time: "2024-01-01T00:00:00.5Z" is not a whole second
            {'op':'begin_block','time':'01/02/2024'}             | time: "01/02/2024" is not a time
            {'op':'approve_proposal','proposal_id':1e999999999}  | proposal_id: "1e999999999" is too large
            {'op':'cancel_spot_order','subaccount':'alice'}      | subaccount: "alice" is not a subaccount
            {'op':'cancel_spot_order','subaccount':'a/4294967296'} | subaccount: "a/4294967296" needs a subaccount number
            {'op':'batch_create_spot_limit_orders','subaccount':'a/1','market':'M','orders':[{'side':'by'}]} | orders[0].side: "by" is not one of buy, sell; did you mean "buy"?
            {'op':'submit_proposal','proposal':{'op':'stake','amount':'x'}} | proposal.amount: "x" is not a number
            """)
    void whatCannotBeReadIsRefusedWithItsLineFieldAndCause(String line, String message) {
        assertThatThrownBy(() -> understood("{'op':'state'}\n" + line))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("f: line 2: " + message);
    }

    @Test
    void aMissingBraceIsBlamedOnTheLineThatLacksIt() {
        assertThatThrownBy(() -> understood("{'op':'state'\n{'op':'state'}"))
                .hasMessageStartingWith("f: line 1: not valid JSON at line 2, column 1");
    }

    @Test
    void bytesThatAreNotTextAreRefusedWithTheirField() {
        byte[] text = "\n{\"op\":\"open_account\",\"account\":\"José\"}".getBytes(ISO_8859_1);

        assertThatThrownBy(() -> understood(new ByteArrayInputStream(text)))
                .hasMessage("f: line 2: account: 0xe9 is not valid UTF-8 text; save the file as UTF-8");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"op":"   | x   | longer than the limit of 2097152 characters
            {"op":    | ` ` | longer than the limit of 2097152 characters
            {"op":    | [   | nested deeper than the limit of 16 levels
            {"op":[   | 1,  | more than the limit of 100000 values
            {"op":    | 1   | longer than the limit
            {"        | k   | longer than the limit
            ` `       | 1   | longer than the limit
            ` `       | [   | not a command
            """)
    void anEndlessCommandIsRefused(String start, String repeated, String message) {
        InputStream endless = new InputStream() {
            private int next;

            @Override
            public int read() {
                return repeated.charAt(next++ % repeated.length());
            }

            @Override
            public int read(byte[] target, int offset, int length) {
                for (int i = 0; i < length; i++) {
                    target[offset + i] = (byte) read();
                }
                return length;
            }
        };
        InputStream file = new SequenceInputStream(new ByteArrayInputStream(start.getBytes(UTF_8)), endless);

        assertThatThrownBy(() -> understood(file))
                .hasMessageStartingWith("f: line 1: ")
                .hasMessageContaining(message);
    }

    @Test
    void commentsBetweenCommandsCountTowardsNoLimit() {
        assertThat(understood("#" + "x".repeat(2 * CommandReader.MAX_LENGTH) + "\n{'op':'state'}"))
                .hasLineCount(1);
    }
}
