namespace Kermack.Reports.Documents;

internal static class Standings
{
    extension(Standing standing)
    {
        /// <summary>The same words in every format, JSON included.</summary>
        public string Label =>
            standing switch
            {
                Standing.Proved => "proved",
                Standing.Numerical => "numerical",
                _ => "not found",
            };
    }
}
