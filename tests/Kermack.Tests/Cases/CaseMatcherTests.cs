using System.Text.Json.Nodes;

namespace Kermack.Tests.Cases;

public class CaseMatcherTests
{
    [Theory]
    [InlineData("{'a': 1}", "{'a': 1.0000001, 'b': 2}", "{'a': 1.001}")]
    [InlineData("{'a': null}", "{'a': null}", "{}")]
    [InlineData("{'a': true}", "{'a': true}", "{'a': 1}")]
    [InlineData("[{}, {'a': 1}]", "[{'a': 1}, {'a': 2}]", "[{'a': 2}, {'a': 2}]")]
    [InlineData("[1, 2]", "[2, 1]", "[1, 2, 3]")]
    [InlineData("{'columns': {'S': [1, 2]}}", "{'columns': {'S': [1, 2]}}", "{'columns': {'S': [2, 1]}}")]
    [InlineData("{'formula': 'b/(g + m)'}", "{'formula': '2*b/(2*m + 2*g)'}", "{'formula': 'b/g + m'}")]
    [InlineData("{'formula': 'sqrt(a - 4)'}", "{'formula': '2*sqrt(a/4 - 1)'}", "{'formula': 'sqrt(a - 3)'}")]
    [InlineData("{'$between': [1, 2]}", "1.5", "2.5")]
    [InlineData("{'$count': 1}", "[7]", "[]")]
    [InlineData("{'$all_between': [1, 2]}", "[1, 2]", "[1, 3]")]
    [InlineData("{'$mean_between': [1, 2]}", "[0, 3]", "[2, 3]")]
    public void Accepts_the_right_answer_and_rejects_the_wrong_one(string wanted, string right, string wrong)
    {
        static JsonNode? Parse(string json) => JsonNode.Parse(json.Replace('\'', '"'));
        var matcher = new CaseMatcher(rtol: 1e-6, atol: 1e-9);

        Assert.Null(matcher.Difference(Parse(wanted), Parse(right)));
        Assert.NotNull(matcher.Difference(Parse(wanted), Parse(wrong)));
    }
}
