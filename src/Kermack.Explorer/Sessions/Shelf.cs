using Kermack.Language.Groups;
using Kermack.Simulation;

namespace Kermack.Explorer.Sessions;

/// <summary>The texts that were opened last, so that each is read and compiled once.</summary>
internal sealed class Shelf(SolverOptions options, TableSource? tables = null)
{
    private readonly Recent<OpenModel> models = new(12);

    public OpenModel Open(string text) => models.Get(text, () => new OpenModel(text, options, tables));
}
