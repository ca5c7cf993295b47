using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Infection;
using Kermack.Models;

namespace Kermack.Analysis.Scaling;

/// <summary>A model in units that leave its equations the fewest parameters. States keep their names.</summary>
internal sealed record ScaledModel : Finding
{
    /// <summary>With more names than this, the exponents alone are too many to eliminate.</summary>
    private const int MostNames = 3000;

    /// <summary>Null if none was found.</summary>
    public CompartmentModel? Model { get; init; }

    /// <summary>The unit of t, and of each state, in the original's parameters and initial values.</summary>
    public IReadOnlyDictionary<Symbol, Expr> Scales { get; init; } = new Dictionary<Symbol, Expr>();

    /// <summary>The parameters of the scaled equations.</summary>
    public IReadOnlyList<Group> Groups { get; init; } = [];

    /// <summary>Further parameters, which only events, hints and initial values hold.</summary>
    public IReadOnlyList<Group> Settings { get; init; } = [];

    /// <summary>How many parameters the original equations have.</summary>
    public int Before { get; init; }

    /// <summary>The fewest that a scaling can leave. The user's scales may leave more.</summary>
    public int Fewest { get; init; }

    /// <summary>A basis of the dimensionless products of parameters; empty for a large model.</summary>
    public IReadOnlyList<Expr> Invariants { get; init; } = [];

    /// <summary>Whether R0 depends on more than the groups, so that the scaled initial values set it.</summary>
    public bool StartSetsReproduction { get; init; }

    /// <summary>The conserved sums that the scaled equations take to be one.</summary>
    public IReadOnlyList<Law> Totals { get; init; } = [];

    /// <param name="subject">The model.</param>
    /// <param name="conserved">Gives its conservation laws, if they are needed.</param>
    /// <param name="reproduction">Gives its R0, or null, if that is needed.</param>
    /// <param name="choices">The user's scales and groups.</param>
    /// <exception cref="InputException">A choice is no scale, or no group.</exception>
    public static ScaledModel Find(
        Subject subject,
        Func<Conserved> conserved,
        Func<Reproduction?> reproduction,
        ScalingChoices choices
    )
    {
        var model = subject.Model;
        return (
            model.States.Count + model.Parameters.Count + model.Definitions.Count > MostNames
                ? null
                : WorkBudget.Within(2 * Budgets.Question, () => new Scaler(subject, conserved, reproduction, choices).Scale())
        ) ?? new ScaledModel { Standing = Standing.NotFound, Reason = "the algebra is too large" };
    }
}
