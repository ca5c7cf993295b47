using Kermack.Algebra.Expressions;
using Kermack.Language;
using Kermack.Models;
using Kermack.Simulation;

namespace Kermack.Inference.Likelihoods;

/// <summary>Reads what is to be estimated: <c>beta</c>, <c>I(0)</c>, or with bounds <c>f=0..1</c> and <c>k=..100</c>.</summary>
internal static class UnknownReader
{
    public const int MostUnknowns = 100;

    private const string Source = "--estimate";

    public static string NameIn(string text) => text.Split('=')[0].Trim();

    /// <summary>For messages: a state that is likely to be observed, and to have an unknown start.</summary>
    public static string ExampleState(CompartmentModel model) =>
        (model.States.LastOrDefault(state => !state.Initial.IsZero) ?? model.States[^1]).Name;

    public static List<Unknown> Read(CompartmentModel model, IReadOnlyList<string> texts)
    {
        if (texts.Count is 0 or > MostUnknowns)
        {
            string example = string.Join(
                ',',
                model.Parameters.Take(2).Select(each => each.Name).Append($"{ExampleState(model)}(0)")
            );
            throw new InputException($"Say what to estimate, from 1 to {MostUnknowns} names, as in: {Source} '{example}'");
        }

        var formulas = FormulasOf(model);
        var unknowns = texts.Select(text => Read(model, text, formulas)).ToList();
        return unknowns.CountBy(each => each.Name).FirstOrDefault(entry => entry.Value > 1).Key is { } repeated
            ? throw new InputException($"{Source} names {repeated} twice. Name it once.")
            : unknowns;
    }

    /// <summary>All that the solution and the observations depend on, written out.</summary>
    public static Expr[] FormulasOf(CompartmentModel model) =>
        [
            .. model
                .Rates.Concat(model.Events.SelectMany(OdeSystem.FormulasOf))
                .Concat(model.States.Select(state => state.Initial))
                .Concat(model.Observations.SelectMany(each => each.Arguments.Concat(each.Incidences.Select(sum => sum.Rate))))
                .Select(model.Expand),
        ];

    private static Unknown Read(CompartmentModel model, string text, Expr[] formulas)
    {
        if (NameIn(text) == Report.R0.Name && model.Find(Report.R0) is null)
        {
            throw new InputException(
                $"R0 follows from the parameters, and always gets an interval. Name only those in {Source}."
            );
        }

        if (model.Find(new Symbol(NameIn(text))) is null && model.Members(NameIn(text)).FirstOrDefault() is { } member)
        {
            string family = NameIn(text),
                start = member is State ? "(0)" : "";
            throw new InputException(
                $"{family} has a value for each label. Write an index in its brackets to estimate them all, or name one, as in "
                    + $"'{member.Name}{start}'. For one factor on them all, multiply by a new parameter in the model."
            );
        }

        var name = ModelReader.ReadFormula(model, NameIn(text), Source) as Symbol ?? new Symbol(NameIn(text));
        var state = model.States.FirstOrDefault(each => each.InitialSymbol == name);
        bool isReal = (state ?? model.Find(name)) switch
        {
            Parameter when !Array.Exists(formulas, formula => formula.Contains(name)) => throw new InputException(
                $"Neither the model nor an observation uses {name}, so no data can tell its value. Leave it out of {Source}."
            ),
            Parameter parameter => parameter.IsReal,
            State when state is not null => state.IsReal,
            State => throw new InputException($"{name} is a state. To estimate its initial value, write '{name}(0)'."),
            _ => throw new InputException(
                $"{Source} takes parameters and initial values, and {name} follows from those. Estimate them, "
                    + $"and add --report '{name}' for its interval."
            ),
        };
        var (lower, upper) = Bounds(model, text, isReal);
        double value = model.AtCurrentValues(name).Evaluate();
        string? reason =
            double.IsPositiveInfinity(upper) && !isReal && lower < 1 && !(value > 1) ? WhyAShare(model, name, formulas) : null;
        upper = reason is null ? upper : 1;
        return new Unknown(name, Guess(value, lower, upper, state is not null), lower, upper)
        {
            BoundReason = reason,
            IsTime =
                model.Events.Any(change => change is TimedEvent timed && timed.Time == name)
                || formulas.SelectMany(Piecewise.Boundaries).Any(gap => gap == Symbol.Time - name || gap == name - Symbol.Time),
        };
    }

    private static (double Lower, double Upper) Bounds(CompartmentModel model, string text, bool isReal)
    {
        string[] ends = text.Split('=', 2) is [_, var range] ? range.Split("..", StringSplitOptions.TrimEntries) : ["", ""];
        double End(int k, double otherwise) =>
            ends[k] == "" ? otherwise : model.AtCurrentValues(ModelReader.ReadFormula(model, ends[k], Source)).Evaluate();

        var (lower, upper) =
            ends.Length == 2 ? (End(0, isReal ? double.NegativeInfinity : 0), End(1, double.PositiveInfinity)) : (0, 0);
        return !(lower < upper)
                ? throw new InputException(
                    $"Bounds are two numbers, the lower first, as in {NameIn(text)}=0.1..2 or {NameIn(text)}=..2; not {text}. "
                        + "A starting guess goes in --set."
                )
            : lower < 0 && !isReal
                ? throw new InputException(
                    $"{NameIn(text)} cannot be negative. Raise its bound to 0, or mark it real in the model."
                )
            : (lower, upper);
    }

    /// <summary>Why a parameter cannot pass 1, as a clause; null if it can.</summary>
    public static string? WhyAShare(CompartmentModel model, Symbol name, Expr[] formulas) =>
        model.Observations.Any(each => each.Noise == Noise.Binomial && each.Arguments[1] == name) ? "it is a probability"
        : model
            .Flows.Select(flow => model.Expand(flow.Rate))
            .Concat(formulas)
            .Any(formula => formula.Factors.Contains(1 - (Expr)name))
            ? $"1 - {name} is a factor in the model"
        : null;

    /// <summary>The model's own value, moved inside the bounds; a logarithm cannot start from 0.</summary>
    private static double Guess(double value, double lower, double upper, bool isInitial)
    {
        bool isUsable = double.IsFinite(value) && (value != 0 || lower < 0);
        double guess =
            isUsable ? value
            : value == 0 && !isInitial ? 0.01
            : 1;
        return isUsable || (guess > lower && guess < upper) || !double.IsFinite(upper - lower) ? Math.Clamp(guess, lower, upper)
            : lower > 0 ? Math.Sqrt(lower * upper)
            : (lower + upper) / 2;
    }
}
