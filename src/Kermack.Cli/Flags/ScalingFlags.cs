using System.CommandLine;
using Kermack.Analysis;
using Kermack.Analysis.Scaling;
using Kermack.Cli.Streams;
using Kermack.Language;

namespace Kermack.Cli.Flags;

/// <summary>The options that steer a scaling, and the one that writes its result.</summary>
internal sealed class ScalingFlags
{
    private readonly Option<string> timeScale = new("--time-scale")
    {
        Description = "The scaled model's unit of time, such as '1/mu'.",
        HelpName = "FORMULA",
    };

    private readonly Option<string[]> stateScales = new("--state-scale")
    {
        Description = "A state's unit in the scaled model, such as 'S = N'. Repeatable.",
        HelpName = "STATE=FORMULA",
    };

    private readonly Option<string[]> groups = new("--group")
    {
        Description = "A parameter for the scaled model, such as 'eps = mu/(gamma + mu)'. Repeatable.",
        HelpName = "NAME=FORMULA",
    };

    private readonly Option<string> file = new("--scaled")
    {
        Description = "Write the scaled model as a .km file.",
        HelpName = "FILE",
    };

    public ScalingFlags(Command command) => Array.ForEach<Option>([timeScale, stateScales, groups, file], command.Add);

    public ScalingChoices Read(ParseResult parsed) =>
        new(parsed.GetValue(timeScale), parsed.GetValue(stateScales) ?? [], parsed.GetValue(groups) ?? []);

    /// <summary>Checks the choices before any other work, and writes the scaled model if a file is named.</summary>
    public void Apply(ParseResult parsed, ModelAnalysis analysis)
    {
        string? path = parsed.GetValue(file);
        if (path is null && analysis.ScalingChoices.IsEmpty)
        {
            return;
        }

        if (
            !string.IsNullOrEmpty(path)
            && File.Exists(path)
            && File.Exists(analysis.Model.Name)
            && Path.GetFullPath(path) == Path.GetFullPath(analysis.Model.Name)
        )
        {
            throw new InputException($"--scaled would overwrite the model, {path}. Name another file.");
        }

        var scaled = analysis.Scaling;
        if (path is not null)
        {
            AtomicFile.Write(
                path,
                ModelWriter.Write(
                    scaled.Model ?? throw new ComputationException($"There is no scaled model to write, because {scaled.Reason}.")
                )
            );
        }
    }
}
