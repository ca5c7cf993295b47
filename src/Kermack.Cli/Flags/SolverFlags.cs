using System.CommandLine;
using System.Globalization;
using Kermack.Simulation;

namespace Kermack.Cli.Flags;

/// <summary>What every command that integrates takes: <c>--rtol</c>, <c>--atol</c> and <c>--method</c>.</summary>
internal sealed class SolverFlags
{
    private readonly Option<string> relative = new("--rtol")
    {
        Description = "The relative error allowed in a step. Default: 1e-8.",
        HelpName = "X",
    };

    private readonly Option<string> absolute = new("--atol")
    {
        Description = "The absolute error allowed in a step. Default: 0, so that tiny populations keep their digits.",
        HelpName = "X",
    };

    private readonly Option<string> method = new("--method")
    {
        Description = "auto, explicit or stiff. Default: auto, which changes between them.",
        HelpName = "NAME",
    };

    /// <summary>Adds the options to a command.</summary>
    public SolverFlags(Command command)
    {
        command.Add(relative);
        command.Add(absolute);
        method.CompletionSources.Add("auto", "explicit", "stiff");
        command.Add(method);
    }

    public SolverOptions Read(ParseResult parsed) =>
        new SolverOptions
        {
            RelativeTolerance = Number(parsed, relative) ?? SolverOptions.Default.RelativeTolerance,
            AbsoluteTolerance = Number(parsed, absolute) ?? SolverOptions.Default.AbsoluteTolerance,
            Method = parsed.GetValue(method) switch
            {
                null or "auto" => SolverMethod.Auto,
                "explicit" => SolverMethod.Explicit,
                "stiff" => SolverMethod.Stiff,
                var other => throw new InputException($"--method takes auto, explicit or stiff, not {other}."),
            },
        }.Validated();

    /// <summary>For a jump process: the share of a population that may turn over in a leap, or null for exact paths.</summary>
    public double? ReadLeapShare(ParseResult parsed) =>
        (parsed.GetValue(method) ?? "exact", Number(parsed, relative)) switch
        {
            _ when parsed.GetValue(absolute) is not null => throw new InputException(
                "--atol has no part in --stochastic. Leave it out."
            ),
            ("exact", null) => null,
            ("exact", _) => throw new InputException("Exact paths have no tolerance. Leave out --rtol, or add --method tau."),
            ("tau", null) => 0.03,
            ("tau", >= 1e-4 and <= 0.1 and var share) => share,
            ("tau", var share) => throw new InputException(
                $"With --method tau, --rtol must lie between 0.0001 and 0.1, but is {share:g}."
            ),
            var (other, _) => throw new InputException($"With --stochastic, --method takes exact or tau, not {other}."),
        };

    private static double? Number(ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is not { } text ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value
        : throw new InputException($"{option.Name} takes a number such as 1e-6, not {text}.");
}
