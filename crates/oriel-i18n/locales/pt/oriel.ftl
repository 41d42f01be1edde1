### Oriel's own words. This translation is model-written.

## Forms

oriel-required = Preencha este campo.
oriel-invalid = Este valor não é válido.
oriel-email = Digite um endereço de e-mail, como nome@example.com.
oriel-url = Digite um endereço web, como https://example.com.
oriel-must-match = Os dois valores não coincidem.
oriel-length-between = Use de { $min } a { $max } caracteres.
oriel-length-min =
    { $min ->
        [one] Use pelo menos { $min } caractere.
       *[other] Use pelo menos { $min } caracteres.
    }
oriel-length-max =
    { $max ->
        [one] Use no máximo { $max } caractere.
       *[other] Use no máximo { $max } caracteres.
    }
oriel-choose-between = Escolha de { $min } a { $max }.
oriel-choose-min = Escolha pelo menos { $min }.
oriel-choose-max = Escolha no máximo { $max }.
oriel-choose-one = Escolha uma destas opções: { $choices }.
oriel-range-between = Digite um número de { $min } a { $max }.
oriel-range-min = Digite { $min } ou mais.
oriel-range-max = Digite { $max } ou menos.
oriel-number = Digite um número, como { $example }.
oriel-whole-number = Digite um número inteiro.
oriel-not-negative = Digite um número que não seja negativo.
oriel-smaller = Digite um número menor.
oriel-larger = Digite um número maior.
oriel-digits = Use no máximo 28 dígitos.
oriel-ambiguous = Isto pode ser lido de duas formas. Escreva { $one } ou { $other }.
oriel-date = Digite uma data, como 2026-12-31.
oriel-nul = Remova o caractere NUL.
oriel-one-value = Informe um único valor, não uma lista nem um objeto.
oriel-text-not-file = Digite texto aqui, não um arquivo.
oriel-file = Escolha um arquivo.
oriel-image = Escolha uma imagem JPEG, PNG, GIF ou WebP.
oriel-image-damaged = Esta imagem está danificada e não pode ser lida.
oriel-image-bytes = Escolha uma imagem de no máximo { $max } bytes.
oriel-image-pixels = Escolha uma imagem de no máximo { $max } megapixels.

## Error pages

oriel-form-mistakes = O formulário contém erros.
oriel-form-unreadable = Não é possível ler os dados enviados: { $cause }
oriel-too-large = Os dados enviados ultrapassam o limite de { $limit }.
oriel-not-found = Não há nenhuma página neste endereço.
oriel-forbidden = Você não tem permissão para fazer isso.
oriel-sign-in-first = Entre primeiro na sua conta.
oriel-cross-site = Esta solicitação veio de outro site.
oriel-methods = Este endereço só aceita { $methods }.
oriel-formats = Este endereço só responde com { $formats }.
oriel-changed = Isto mudou desde a última vez que você o viu.
oriel-link-expired = Este link expirou.
oriel-wait-seconds =
    { $count ->
        [one] Houve tentativas demais. Tente de novo em { $count } segundo.
       *[other] Houve tentativas demais. Tente de novo em { $count } segundos.
    }
oriel-wait-minutes = Houve tentativas demais. Tente de novo em { $count } minutos.
oriel-wait-hours = Houve tentativas demais. Tente de novo em { $count } horas.
oriel-refused = Não é possível atender à solicitação.
oriel-unavailable = O site está indisponível no momento. Tente de novo em breve.
oriel-failed = Algo deu errado do nosso lado.
oriel-request-id = Solicitação { $id }
oriel-status-400 = Solicitação inválida
oriel-status-401 = Não autorizado
oriel-status-403 = Proibido
oriel-status-404 = Não encontrado
oriel-status-405 = Método não permitido
oriel-status-406 = Não aceitável
oriel-status-408 = Tempo esgotado
oriel-status-409 = Conflito
oriel-status-410 = Não está mais disponível
oriel-status-412 = Pré-condição não atendida
oriel-status-413 = Conteúdo grande demais
oriel-status-414 = Endereço longo demais
oriel-status-415 = Tipo de conteúdo não suportado
oriel-status-422 = Dados inválidos
oriel-status-429 = Solicitações demais
oriel-status-500 = Erro interno do servidor
oriel-status-503 = Serviço indisponível
