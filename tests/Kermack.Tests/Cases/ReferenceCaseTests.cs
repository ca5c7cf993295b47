using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Kermack.Tests.Cli;

namespace Kermack.Tests.Cases;

/// <summary>Runs the cases of tests/cases, whose README gives their form.</summary>
public class ReferenceCaseTests
{
    private static readonly string[] Topics =
    [
        "language",
        "simulate",
        "sweep",
        "stochastic",
        "structure",
        "outbreak",
        "r0",
        "equilibria",
        "threshold",
        "scaling",
        "global",
        "bifurcate",
        "cycles",
        "fit",
        "formats",
    ];

    private static readonly Dictionary<string, (string Folder, JsonNode Case)> All = Directory
        .EnumerateFiles(Repository.PathOf("tests", "cases"), "*.cases.json", SearchOption.AllDirectories)
        .SelectMany(file =>
            JsonNode.Parse(File.ReadAllText(file))!.AsArray().Select(item => (Path.GetDirectoryName(file)!, item!))
        )
        .ToDictionary(entry => $"{entry.Item2["topic"]}/{Path.GetFileName(entry.Item1)}/{entry.Item2["name"]}");

    public static TheoryData<string> Names => [.. All.Keys.Where(name => Topics.Contains(name.Split('/')[0])).Order()];

    [Fact]
    public void Every_listed_topic_has_cases() =>
        Assert.All(Topics, topic => Assert.Contains(All.Keys, name => name.Split('/')[0] == topic));

    [Theory]
    [MemberData(nameof(Names))]
    public void Gives_the_reference_answer(string name)
    {
        var (folder, reference) = All[name];
        string[] args =
        [
            .. reference["args"]!
                .AsArray()
                .Select(word => (string)word!)
                .Select(word => File.Exists(Path.Combine(folder, word)) ? Path.Combine(folder, word) : word),
        ];

        var run = CommandRun.Of(args);

        Assert.True(run.ExitCode == ((int?)reference["exit"] ?? 0), $"Exit {run.ExitCode}: {run.Error}");
        Assert.DoesNotContain("a fault of its own", run.Error);
        foreach (var pattern in reference["stderr"]?.AsArray() ?? [])
        {
            Assert.Matches(new Regex((string)pattern!, RegexOptions.IgnoreCase), run.Error.Replace(folder, ""));
        }

        if (reference.AsObject().TryGetPropertyValue("expect", out var wanted))
        {
            var matcher = new CaseMatcher((double?)reference["rtol"] ?? 1e-6, (double?)reference["atol"] ?? 1e-9);
            string? difference = matcher.Difference(
                wanted,
                args.Contains("--json") ? JsonNode.Parse(run.Output) : Columns(run.Output)
            );
            Assert.True(difference is null, difference);
        }
    }

    private static JsonObject Columns(string csv)
    {
        string[][] rows = [.. csv.TrimEnd('\n').Split('\n').Select(Cli.Table.Cells)];
        var columns = new JsonObject();
        foreach (var (k, heading) in rows[0].Index())
        {
            columns[heading] = new JsonArray([
                .. rows[1..].Select(row => (JsonNode)double.Parse(row[k], CultureInfo.InvariantCulture)),
            ]);
        }

        return new JsonObject { ["columns"] = columns };
    }
}
