using System.Net;
using System.Text;
using System.Text.Json;

namespace Kermack.Explorer.Hosting;

internal sealed record Reply(HttpStatusCode Status, string Type, byte[] Body)
{
    public static readonly JsonSerializerOptions Format = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static Reply Json(object? value, HttpStatusCode status = HttpStatusCode.OK) =>
        new(status, "application/json; charset=utf-8", JsonSerializer.SerializeToUtf8Bytes(value, Format));

    public static Reply Text(string type, string text) =>
        new(HttpStatusCode.OK, $"{type}; charset=utf-8", Encoding.UTF8.GetBytes(text));

    public static Reply Refusal(HttpStatusCode status, string error) => Json(new { error }, status);
}

/// <summary>A request that is turned away, with words for the user.</summary>
internal sealed class RefusalException(HttpStatusCode status, string message) : Exception(message)
{
    public HttpStatusCode Status => status;
}
