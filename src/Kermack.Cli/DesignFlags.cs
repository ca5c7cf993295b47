using System.CommandLine;
using System.Globalization;
using Kermack.Language;
using Kermack.Models;
using Kermack.Numerics.Sampling;
using Kermack.Simulation.Ensembles;
using Symbol = Kermack.Algebra.Expressions.Symbol;

namespace Kermack.Cli;

/// <summary>The options that choose the points of a sweep.</summary>
internal sealed class DesignFlags
{
    private readonly Option<string[]> vary = new("--vary")
    {
        Description = "A parameter or initial value: beta=0.1..1:50, beta=1e-3..1:50:log or beta=0.2,0.5. Repeatable.",
        HelpName = "NAME=VALUES",
    };

    private readonly Option<string> sample = new("--sample")
    {
        Description = "lhs (Latin hypercube) or sobol: draw the ranges that have no count, such as beta=0.1..1.",
        HelpName = "KIND",
    };

    private readonly RandomFlags random;

    /// <summary>Adds the options to a command.</summary>
    public DesignFlags(Command command)
    {
        command.Add(vary);
        command.Add(sample);
        random = new RandomFlags(command, "The number of points in the sample.");
    }

    public Design Read(ParseResult parsed, CompartmentModel model, Terminal terminal)
    {
        var variations = (parsed.GetValue(vary) ?? [])
            .Select(text => Checked(model, FlagText.Variation(model, text, vary.Name)))
            .ToList();
        var open = variations.FindAll(each => each.Count is null);
        if (variations.Count == 0)
        {
            string example = model.Parameters.Count > 0 ? model.Parameters[0].Name : model.States[0].InitialSymbol.Name;
            throw new InputException($"Say what to vary, as in: --vary '{example}=0.1..1:50'");
        }

        long Runs() => random.Runs(parsed) ?? throw new InputException("Say how many points the sample has, as in --runs 1024.");
        return new Design(
            variations,
            (parsed.GetValue(sample), open) switch
            {
                (null, [var first, ..]) => throw new InputException(
                    $"The range of {first.Name} has no count. Add one, as in "
                        + $"{first.Name}={first.Given[0]:g6}..{first.Given[1]:g6}:50, "
                        + "or draw a sample with --sample sobol --runs 1024."
                ),
                (null, _) => random.Given(parsed) is { } idle ? throw new InputException($"{idle} goes with --sample.") : null,
                (not ("lhs" or "sobol") and var other, _) => throw new InputException(
                    $"--sample takes lhs or sobol, not {other}."
                ),
                (_, []) => throw new InputException(
                    "--sample draws the ranges that have no count, and there are none. Leave out a :N."
                ),
                ("lhs", _) => new LatinHypercube(Runs(), random.Seed(parsed, terminal)),
                _ when open.Count > SobolSequence.MostDimensions => throw new InputException(
                    $"A Sobol sample has at most {SobolSequence.MostDimensions} ranges. Use --sample lhs."
                ),
                _ => new SobolSequence(Runs(), random.Seed(parsed, terminal)),
            }
        );
    }

    private Variation Checked(CompartmentModel model, Variation variation)
    {
        var name = ModelReader.ReadFormula(model, variation.Name.Name, vary.Name) as Symbol;
        Quantity? owner = model.States.FirstOrDefault(state => state.InitialSymbol == name);
        owner ??= model.Parameters.FirstOrDefault(parameter => parameter.Symbol == name);
        double least = variation.Given.Min();
        if (owner is null || (least < 0 && owner is Parameter { IsReal: false } or State { IsReal: false }))
        {
            // A setting has the same rules, and explains them.
            ModelEdits.Set(model, [string.Create(CultureInfo.InvariantCulture, $"{variation.Name}={least:r}")], vary.Name);
            throw new InputException($"--vary takes a parameter or an initial value, not {variation.Name}.");
        }

        return variation with
        {
            Name = name!,
        };
    }
}
